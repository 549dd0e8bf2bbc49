//! Files' names without their folders, which can hold the user's own name.

use crate::settings::DataFile;

/// Different files whose names then clash get their numbers, as their groups do.
pub fn drop_folders(files: &mut [DataFile]) {
    for index in 0..files.len() {
        let (file, name) = (&files[index], files[index].base_name().to_owned());
        let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let clashes = |other: &DataFile| {
            other.name == name && (other.content.is_none() || other.content != file.content)
        };
        let is_taken = (name != file.name || file.content.is_some()) && files[..index].iter().any(clashes);
        files[index].name =
            if is_taken { format!("{stem} ({}){extension}", index + 1) } else { name.clone() };
    }
}
