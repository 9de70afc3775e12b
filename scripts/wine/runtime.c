/* What Rust's library for MSVC takes from Microsoft's C runtime, and MinGW's lacks. Neither is ever read. */
int _fltused;
void *type_info_table[1];
