//! The host's logo and icon.

use gas_tariff_model::encoding::text_of;
use gas_tariff_model::value::text::quoted;
use imagesize::ImageType;

use crate::Folder;

const MOST_BYTES: usize = 1 << 20;

pub(crate) struct Image {
    pub bytes: Vec<u8>,
    /// The ending that a web server needs to send it as what it is.
    pub extension: &'static str,
    /// As a web app's manifest has it.
    pub sizes: String,
}

impl Image {
    /// The image at a path in the host's folder, or why it cannot be used.
    pub(crate) fn read(folder: &dyn Folder, path: &str) -> Result<Self, String> {
        let (name, path) = (quoted(path), path.replace('\\', "/"));
        let fix = "Put the image beside site.toml, and give its name, as in \"logo.svg\".";
        if path.starts_with('/') || path.contains(':') || path.split('/').any(|part| part == "..") {
            return Err(format!("{name} is outside the site's folder. {fix}"));
        }
        let bytes =
            folder.read(&path, MOST_BYTES).map_err(|why| format!("{name} cannot be used: {why}. {fix}"))?;
        if bytes.len() > MOST_BYTES {
            return Err(format!("{name} is larger than the limit of 1 MB. Save a smaller copy."));
        }
        if path.to_lowercase().ends_with(".svg") && text_of(&bytes).contains("<svg") {
            return Ok(Self { bytes, extension: "svg", sizes: "any".into() });
        }
        let unknown = || format!("{name} is not an image that browsers show. Save it as SVG, PNG or JPEG.");
        let extension = match imagesize::image_type(&bytes) {
            Ok(ImageType::Png) => "png",
            Ok(ImageType::Jpeg) => "jpg",
            Ok(ImageType::Webp) => "webp",
            Ok(ImageType::Gif) => "gif",
            Ok(ImageType::Ico) => "ico",
            _ => return Err(unknown()),
        };
        let size = imagesize::blob_size(&bytes).map_err(|_| unknown())?;
        Ok(Self { bytes, extension, sizes: format!("{}x{}", size.width, size.height) })
    }
}
