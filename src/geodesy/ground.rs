pub(crate) struct Surface;
pub(crate) fn coastlines() {}
pub(crate) fn surface() {}
