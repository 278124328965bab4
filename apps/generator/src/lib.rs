//! The generator of a site. `gas-tariff-site` builds with it in Node, and a page draws itself again with it
//! when rates have been added since the build.

mod for_node;
mod for_pages;
