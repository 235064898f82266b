//! One workbook is a league.
