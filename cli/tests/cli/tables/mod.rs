//! Tables as people save them are read rightly, or doubted aloud.
