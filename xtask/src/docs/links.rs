//! Links between the pages.

use super::page::Page;

/// The links to a file or a heading that is not there. Links to other sites are not followed.
pub fn broken(pages: &[Page]) -> Vec<String> {
    let links =
        pages.iter().flat_map(|page| page.links().into_iter().map(move |link| (page, link)));
    links
        .filter(|(page, link)| !link.contains("://") && !holds(page, link))
        .map(|(page, link)| format!("{}: the link to {link} is broken", page.path.display()))
        .collect()
}

fn holds(page: &Page, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
    if anchor.is_empty() {
        return target.exists();
    }
    Page::read(target).is_ok_and(|target| target.anchors().any(|name| name == anchor))
}
