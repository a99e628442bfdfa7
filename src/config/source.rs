//! Where a feed's rows come from.

use adapters::{DocumentSource, FormatOptions, Source, Transport};

use super::section::{Result, Section};

pub(super) fn read_all(section: &mut Section) -> Result<Vec<Box<dyn Source>>> {
    let options = FormatOptions {
        encoding: section.take("encoding")?,
        separator: section.take("separator")?,
        header: section.take("header")?.unwrap_or_default(),
    };
    let path = section
        .path("path")?
        .ok_or_else(|| section.lacks("this feed has no source. Add `path`"))?;
    Ok(vec![Box::new(DocumentSource::new(Transport::File(path), options))])
}
