//! What a search engine reads. Both files need the site's whole address.

use maud::{PreEscaped, html};

use crate::frame::Page;

/// Where `make serve` has the site.
const LOCAL: &str = "http://localhost:8080/";

/// The site's address, ending in a slash, from the value of `SITE_URL`.
pub fn site_url(setting: Option<String>) -> Result<String, String> {
    let url = setting.filter(|url| !url.is_empty()).unwrap_or(LOCAL.into());
    if !url.starts_with("https://") && !url.starts_with("http://") || url.contains([' ', '?', '#']) {
        return Err(format!(
            "SITE_URL is '{url}'. Set it to the site's full address, such as https://example.com/gas/."
        ));
    }
    Ok(format!("{}/", url.trim_end_matches('/')))
}

pub(crate) fn sitemap(site: &str, pages: &[Page]) -> String {
    let map = html! {
        (PreEscaped(r#"<?xml version="1.0" encoding="UTF-8"?>"#))
        urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" {
            @for page in pages { url { loc { (site) (page.path.trim_end_matches("index.html")) } } }
        }
    };
    map.into_string()
}

pub(crate) fn robots(site: &str) -> String {
    format!("User-agent: *\nAllow: /\nSitemap: {site}sitemap.xml\n")
}
