//! The CRC-32 of PNG and of saved files.

use crc::{CRC_32_ISO_HDLC, Crc, Table};

/// Its table is made at each call, in microseconds. As a constant it would add 16 kB to each program's download.
pub fn crc32(bytes: &[u8]) -> u32 {
    Crc::<u32, Table<16>>::new(std::hint::black_box(&CRC_32_ISO_HDLC)).checksum(bytes)
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_gives_the_standards_check_value() {
        assert_eq!(super::crc32(b"123456789"), 0xCBF4_3926);
    }
}
