//! The header, and the order of the parts.

use super::cases::{self, CaseStream};
use super::dictionary::{self, Dictionary};
use super::variable::SLOT;
use crate::table::findings::ReadError;
use crate::table::limits;
use crate::table::statistical::dataset::{Dataset, DesignFields};
use crate::table::statistical::scanner::{ByteScanner, cut_short};

const UNCOMPRESSED: i32 = 0;
const ZLIB: i32 = 2;

pub fn read(bytes: &[u8]) -> Result<Dataset, ReadError> {
    let mut scanner = ByteScanner::new(bytes, false);
    // The signature and the program's name, and then a 2 or 3 that shows the order of bytes.
    scanner.take(64)?;
    scanner.big_endian = !matches!(scanner.integer()?, 2 | 3);
    let (_slots, compression, weight_slot) = (scanner.integer()?, scanner.integer()?, scanner.count(4)?);
    // Negative when the writer did not know.
    let announced = usize::try_from(scanner.integer()?).ok();
    let bias = scanner.double()?;
    scanner.take(84)?;
    let Dictionary { mut variables, slots, encoding } = dictionary::read(&mut scanner)?;

    let inflated = if compression == ZLIB { Some(cases::inflate(bytes, &mut scanner)?) } else { None };
    let data = scanner.over(inflated.as_deref().unwrap_or(scanner.rest()));
    let mut stream = CaseStream::new(data, (compression != UNCOMPRESSED).then_some(bias));
    let mut case = vec![0; slots * SLOT];
    let mut rows = 0;
    while Some(rows) != announced && stream.read(&mut case)? {
        rows += 1;
        limits::check_size(rows, variables.len())?;
        limits::UNPACKED.check(rows.saturating_mul(case.len()))?;
        for variable in &mut variables {
            variable.take_value(&scanner.over(&case))?;
        }
    }
    if announced.is_some_and(|announced| rows < announced) {
        return Err(cut_short());
    }

    let weights = variables.iter().position(|variable| variable.first_slot + 1 == weight_slot);
    Ok(Dataset {
        fields: variables.into_iter().map(|variable| variable.field).collect(),
        encoding,
        design: DesignFields { weights, ..DesignFields::default() },
        notes: Vec::new(),
    })
}
