//! How the preprocessor gets include files from its caller.

use std::sync::Arc;

use foldhash::HashMap;

use super::expansion::File;

/// The most folders of `{$includepath}` that are searched.
const MOST_PATHS: usize = 64;

/// Supplies include files. The library reads none in any other way.
///
/// A closure with the arguments and result of [`resolve`](Self::resolve) is a resolver.
pub trait Resolver {
    /// The file that `{$include name}` means in the file `from`. In `name`, folders are separated by
    /// `/`. One file should get the same name each time.
    ///
    /// # Errors
    /// Why there is none, in words for a message.
    fn resolve(&mut self, name: &str, from: &str) -> Result<File, String>;
}

impl<F: FnMut(&str, &str) -> Result<File, String>> Resolver for F {
    fn resolve(&mut self, name: &str, from: &str) -> Result<File, String> {
        self(name, from)
    }
}

/// A resolver that refuses every include.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoIncludes;

impl Resolver for NoIncludes {
    fn resolve(&mut self, _: &str, _: &str) -> Result<File, String> {
        Err("include files are not available here".to_owned())
    }
}

/// A resolver and its answers, so that it is asked once however often a file is read.
pub(super) struct Includes<'r> {
    resolver: &'r mut dyn Resolver,
    answers: HashMap<(String, Arc<str>), Result<File, String>>,
    paths: Vec<String>,
}

impl<'r> Includes<'r> {
    pub fn new(resolver: &'r mut dyn Resolver) -> Self {
        Self { resolver, answers: HashMap::default(), paths: Vec::new() }
    }

    /// Adds the folders of `{$includepath}`.
    pub fn add_paths(&mut self, list: &str) {
        self.paths.extend(list.split(';').map(|path| path.trim().trim_matches(['\'', '"']).to_owned()));
        self.paths.truncate(MOST_PATHS);
    }

    pub fn forget_paths(&mut self) {
        self.paths.clear();
    }

    pub fn find(&mut self, name: &str, from: &File) -> Result<File, String> {
        // `{$i *.inc}` means the file that is named like this one.
        let stem =
            from.name.rsplit(['/', '\\']).next().map(|own| own.rsplit_once('.').map_or(own, |it| it.0));
        let name = name
            .strip_prefix('*')
            .zip(stem)
            .map_or_else(|| name.to_owned(), |(rest, stem)| format!("{stem}{rest}"));
        let mut ask = |name: &str| {
            let answer = self.answers.entry((name.replace('\\', "/"), from.name.clone()));
            answer.or_insert_with_key(|(name, from)| self.resolver.resolve(name, from)).clone()
        };
        ask(&name).or_else(|reason| {
            self.paths.iter().find_map(|path| ask(&format!("{path}/{name}")).ok()).ok_or(reason)
        })
    }
}
