//! A layer of lines, as the roads read it.

// SCAFFOLD(roads)
