//! Saved analyses of earlier formats, in today's settings.

pub mod conditions;
