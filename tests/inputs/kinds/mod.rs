//! Tables as people publish them, and the options that shape them.
