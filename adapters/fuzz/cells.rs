#![no_main]

libfuzzer_sys::fuzz_target!(|cell: &str| adapters::fuzz::cell(cell));
