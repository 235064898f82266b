//! Asking for memory before it is needed. An allocation that fails aborts the process, so work that
//! may not fit is declined beforehand.

/// Whether the allocator would grant this many more bytes. They are never touched, so asking is quick.
pub fn has_room(bytes: u64) -> bool {
    let mut block = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| block.try_reserve_exact(bytes).is_ok());
    // The compiler may otherwise drop the unused allocation, and assume that it succeeded.
    std::hint::black_box(&mut block);
    granted
}
