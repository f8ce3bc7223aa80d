"""From a page's source to placeholders in its doctree, and a record of them."""
