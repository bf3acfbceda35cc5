#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ks0108d::fuzzing::state_file(bytes));
