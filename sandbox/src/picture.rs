use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use image::ImageReader;

/// The width and the height of a picture in base64, if it is one of at most 10 MB.
pub(crate) fn size(base64: &str) -> Option<(u32, u32)> {
    let bytes = BASE64_STANDARD.decode(base64).ok().filter(|bytes| bytes.len() <= 10_000_000)?;
    ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format().ok()?.into_dimensions().ok()
}

/// A PNG that is nothing like the shape of a poster, for demonstrations that stay on this machine.
pub(crate) fn sample() -> image::ImageResult<Vec<u8>> {
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_fn(160, 90, |x, y| image::Rgb([20, 60 + y as u8, 90 + x as u8]))
        .write_to(&mut png, image::ImageFormat::Png)?;
    Ok(png.into_inner())
}
