//! Unicode's order of text, by ICU's sort keys. The language never comes from the environment.

#[cfg(feature = "collate")]
pub(super) use with_icu::Collator;
#[cfg(not(feature = "collate"))]
pub(super) use without_icu::Collator;

#[cfg(feature = "collate")]
mod with_icu {
    use icu_collator::CollatorBorrowed;
    use icu_locale::{LanguageIdentifier, Locale, LocaleExpander, TransformResult};

    pub struct Collator(CollatorBorrowed<'static>);

    impl Collator {
        /// For `language`, such as `sv` or `de-u-co-phonebk`, or else for none in particular.
        pub fn new(language: Option<&str>) -> Result<Self, String> {
            let language = language.unwrap_or("und");
            let fault = || format!("'{language}' is no language: write one such as de or sv-SE");
            let tag = language.split('.').next().unwrap_or_default().replace('_', "-");
            let locale: Locale = tag.parse().map_err(|_| fault())?;
            // ICU would take any other code for no language in particular. It knows the script of each real one.
            let mut bare = LanguageIdentifier::from(locale.id.language);
            if !bare.language.is_unknown()
                && LocaleExpander::new_extended().maximize(&mut bare) == TransformResult::Unmodified
            {
                return Err(fault());
            }
            CollatorBorrowed::try_new(locale.into(), Default::default())
                .map(Self)
                .map_err(|_| fault())
        }

        pub fn write_key(&self, text: &[u8], key: &mut Vec<u8>) {
            let Ok(()) = self.0.write_sort_key_utf8_to(text, key);
        }
    }
}

#[cfg(not(feature = "collate"))]
mod without_icu {
    pub enum Collator {}

    impl Collator {
        pub fn new(_: Option<&str>) -> Result<Self, String> {
            Err("-L needs the crate's feature `collate`".into())
        }

        pub fn write_key(&self, _: &[u8], _: &mut Vec<u8>) {
            match *self {}
        }
    }
}
