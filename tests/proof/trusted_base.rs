//! The checker uses just what `docs/reference/certificates.md` lists as its trusted base.
//!
//! The source has no types to go by, so a call counts for every method of that name on any type that
//! the checker can get hold of. That errs towards a longer list.

use std::collections::BTreeSet;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{ImplItem, Item, Signature, TraitItem, Type, Visibility};

/// Such as `model::Site`, `model::Site::cost` and `rayon`.
type Names = BTreeSet<String>;

/// A file, without its tests.
struct Module {
    path: Vec<String>,
    items: Vec<Item>,
    /// Its tokens, brackets included.
    words: Vec<String>,
    /// The items of the crate that it names, each as its top module and its name.
    imports: Names,
}

impl Module {
    fn new(path: Vec<String>, source: &str) -> Self {
        let mut items = syn::parse_file(source).unwrap().items;
        items.retain(|item| !matches!(item, Item::Mod(inner) if inner.ident == "tests"));
        let words: Vec<String> = items.iter().flat_map(words_of).collect();
        let mut imports = Names::new();
        for (at, word) in words.iter().enumerate() {
            let starts_path = (word == "crate" || word == "super")
                && words[at + 1] == "::"
                && words[at - 1] != "::";
            if starts_path {
                follow(&words[at..], path.clone(), &mut imports);
            }
        }
        Self { path, items, words, imports }
    }

    fn is_in(&self, top: &str) -> bool {
        self.path.first().is_some_and(|first| first == top)
    }

    fn is_a_test_of_the_checker(&self) -> bool {
        self.is_in("verify") && self.path.iter().any(|name| name == "tests")
    }
}

fn words_of(code: &impl ToTokens) -> Vec<String> {
    fn flatten(tokens: TokenStream, words: &mut Vec<String>) {
        for token in tokens {
            let TokenTree::Group(group) = token else {
                let word = token.to_string();
                match words.last_mut() {
                    Some(last) if *last == word && (word == ":" || word == ".") => *last += &word,
                    _ => words.push(word),
                }
                continue;
            };
            let [open, close] = match group.delimiter() {
                Delimiter::Brace => ["{", "}"],
                Delimiter::Bracket => ["[", "]"],
                _ => ["(", ")"],
            };
            words.push(open.into());
            flatten(group.stream(), words);
            words.push(close.into());
        }
    }
    let mut words = Vec::new();
    flatten(code.to_token_stream(), &mut words);
    words
}

/// Follows the path or the tree of paths that the words start with. Returns the words after it.
fn follow<'a>(mut words: &'a [String], mut path: Vec<String>, found: &mut Names) -> &'a [String] {
    match words[0].as_str() {
        "{" => {
            while words[0] != "}" && words[1] != "}" {
                words = follow(&words[1..], path.clone(), found);
            }
            return &words[if words[0] == "}" { 1 } else { 2 }..];
        }
        "crate" => path.clear(),
        "super" => path.truncate(path.len() - 1),
        name => path.push(name.into()),
    }
    if words[1] == "::" {
        return follow(&words[2..], path, found);
    }
    path.truncate(2);
    // Under another name an item's functions would go unseen, so that counts as another item.
    if words[1] == "as" {
        found.insert(format!("{} as {}", path.join("::"), words[2]));
        return &words[3..];
    }
    found.insert(path.join("::"));
    &words[1..]
}

fn read_modules(folder: &Path, parent: &[String], modules: &mut Vec<Module>) {
    for entry in folder.read_dir().unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap().to_owned();
        let mut path = parent.to_vec();
        path.extend((name != "mod").then_some(name));
        if file.is_dir() {
            read_modules(&file, &path, modules);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            modules.push(Module::new(path, &std::fs::read_to_string(file).unwrap()));
        }
    }
}

/// The name of a type or a trait that the item defines, and the types that it holds.
fn defined(item: &Item) -> Option<(String, Vec<&Type>)> {
    let (name, held) = match item {
        Item::Struct(item) => (&item.ident, item.fields.iter().map(|field| &field.ty).collect()),
        Item::Enum(item) => {
            let fields = item.variants.iter().flat_map(|variant| &variant.fields);
            (&item.ident, fields.map(|field| &field.ty).collect())
        }
        Item::Type(item) => (&item.ident, vec![&*item.ty]),
        Item::Trait(item) => (&item.ident, Vec::new()),
        _ => return None,
    };
    Some((name.to_string(), held))
}

/// The functions that the item gives to the type or the trait of this name, but for private ones.
fn functions<'a>(item: &'a Item, owner: &str) -> Vec<&'a Signature> {
    let mut found = Vec::new();
    match item {
        Item::Impl(block)
            if block.trait_.is_none() && words_of(&block.self_ty).contains(&owner.into()) =>
        {
            for member in &block.items {
                if let ImplItem::Fn(function) = member
                    && !matches!(function.vis, Visibility::Inherited)
                {
                    found.push(&function.sig);
                }
            }
        }
        Item::Trait(block) if block.ident == owner => {
            for member in &block.items {
                if let TraitItem::Fn(function) = member {
                    found.push(&function.sig);
                }
            }
        }
        _ => {}
    }
    found
}

/// Each call, as `.method` or `Type::function`.
fn calls(module: &Module) -> impl Iterator<Item = String> {
    let words = &module.words;
    (1..words.len().saturating_sub(2)).filter_map(|at| match words[at].as_str() {
        "." if words[at + 2] == "(" || words[at + 2] == "::" => Some(format!(".{}", words[at + 1])),
        "::" => Some(format!("{}::{}", last_type(&words[..at]), words[at + 1])),
        _ => None,
    })
}

/// The type that the words end with, as `Type`, `Type::<T>` or `<Type>`.
fn last_type(words: &[String]) -> &str {
    let mut depth = 0;
    for (at, word) in words.iter().enumerate().rev() {
        depth += i32::from(word == ">") - i32::from(word == "<");
        match word.as_str() {
            _ if depth > 0 => {}
            "<" if words[at - 1] == "::" => return &words[at - 2],
            "<" => return &words[at + 1],
            _ => return word,
        }
    }
    ""
}

fn may_call(calls: &Names, owner: &str, function: &Signature) -> bool {
    let name = &function.ident;
    calls.contains(&format!("{owner}::{name}"))
        || function.receiver().is_some() && calls.contains(&format!(".{name}"))
}

/// The items that the checker names, the types within those, and the functions of them all that it
/// may call.
fn used_of_the_crate(modules: &[Module]) -> Names {
    let code = modules.iter().filter(|it| !it.is_a_test_of_the_checker());
    let (checker, others): (Vec<_>, Vec<_>) = code.partition(|it| it.is_in("verify"));
    let calls: Names = checker.iter().copied().flat_map(calls).collect();
    let imports = checker.iter().flat_map(|module| module.imports.clone());
    let mut waiting: Vec<String> = imports.filter(|name| !name.starts_with("verify")).collect();
    let mut used = Names::new();
    while let Some(name) = waiting.pop() {
        let is_new = used.insert(name.clone());
        let Some((top, owner)) = name.split_once("::").filter(|_| is_new) else { continue };
        let at_home = others.iter().filter(|it| it.is_in(top)).flat_map(|it| &it.items);
        let neighbours: Names = at_home.filter_map(defined).map(|(name, _)| name).collect();
        for module in others.iter().filter(|it| it.is_in(top) || it.imports.contains(&name)) {
            let mut exposed = Vec::new();
            for item in &module.items {
                if let Some((_, held)) =
                    defined(item).filter(|it| module.is_in(top) && it.0 == owner)
                {
                    exposed.extend(held.iter().flat_map(words_of));
                }
                for function in functions(item, owner) {
                    if may_call(&calls, owner, function) {
                        used.insert(format!("{name}::{}", function.ident));
                        exposed.extend(words_of(&function.output));
                    }
                }
            }
            for word in exposed {
                let suffix = format!("::{word}");
                if neighbours.contains(&word) {
                    waiting.push(format!("{top}{suffix}"));
                } else {
                    waiting.extend(module.imports.iter().find(|it| it.ends_with(&suffix)).cloned());
                }
            }
        }
    }
    used
}

/// The dependencies with which a path in the checker starts.
fn used_crates(modules: &[Module]) -> Names {
    let manifest = include_str!("../../Cargo.toml");
    let tables = manifest.split("\n[").filter(|table| table.starts_with("dependencies]"));
    let keys = tables.flat_map(str::lines).filter_map(|line| line.split_once(" = "));
    let crates: Names = keys.map(|(key, _)| key.replace('-', "_")).collect();
    let checker = modules.iter().filter(|module| module.is_in("verify"));
    let starts = checker.flat_map(|module| module.words.windows(3)).filter(|words| {
        words[0] != "::" && words[0] != "." && crates.contains(&words[1]) && words[2] == "::"
    });
    starts.map(|words| words[1].clone()).collect()
}

/// A row of the table has items in its first cell, and functions of the first item in its second.
fn listed() -> Names {
    let page = include_str!("../../docs/reference/certificates.md");
    let section = page.split("\n## ").find(|text| text.starts_with("The trusted base")).unwrap();
    let quoted = |cell: &'static str| cell.split('`').skip(1).step_by(2);
    let mut names = Names::new();
    for row in section.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<&str> = row.split('|').collect();
        let items: Vec<&str> = quoted(cells[1]).collect();
        let prefix = items[0].split_inclusive("::").next().filter(|top| top.ends_with("::"));
        names.insert(items[0].into());
        names.extend(items[1..].iter().map(|item| format!("{}{item}", prefix.unwrap_or(""))));
        names.extend(quoted(cells[2]).map(|function| format!("{}::{function}", items[0])));
    }
    names
}

fn library() -> Vec<Module> {
    let mut modules = Vec::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    modules
}

#[test]
fn the_checker_uses_just_the_trusted_base() {
    let modules = library();
    let used = &used_of_the_crate(&modules) | &used_crates(&modules);
    let unlisted = &used - &listed();
    let unused = &listed() - &used;
    assert!(
        unlisted.is_empty() && unused.is_empty(),
        "docs/reference/certificates.md lacks {unlisted:?}, and needlessly lists {unused:?}. Add only what \
         holds or hands out data; of anything else the checker needs a version of its own."
    );
}

#[test]
fn the_solver_borrows_nothing_from_the_checker() {
    // These others only ask it for a verdict.
    let callers = ["verify", "io", "job", "command", "bin"];
    for module in library().iter().filter(|module| !callers.iter().any(|top| module.is_in(top))) {
        let is_test = module.path.last().is_some_and(|name| name == "tests");
        let borrows = module.imports.iter().any(|name| name.starts_with("verify"));
        assert!(is_test || !borrows, "{} uses the checker", module.path.join("::"));
    }
}

#[test]
fn each_way_to_reach_the_solvers_code_is_seen() {
    let mut modules = library();
    modules.push(Module::new(
        vec!["geometry".into(), "more".into()],
        "use crate::model::Site; impl Site { pub(crate) fn touches(&self) {} }",
    ));
    for (code, name) in [
        ("use crate::{geometry::{length, Span}, model::Site,};", "geometry::Span"),
        ("use super::super::geometry::length;", "geometry::length"),
        ("use crate::model::*;", "model::*"),
        ("use crate::model::Reach as Other;", "model::Reach as Other"),
        ("fn f() { crate::model::sum([]); }", "model::sum"),
        ("fn f() { ensure!(site.reach().extent() > 0.0); }", "model::Reach::extent"),
        ("fn f() { glides.map(Glide::range); }", "model::Glide::range"),
        ("fn f() { Lists::<Vec<u8>>::with_room(1); }", "model::Lists::with_room"),
        ("fn f() { area.polygons[0].sides(); }", "model::Polygon::sides"),
        ("fn f() { site.touches(); }", "model::Site::touches"),
    ] {
        modules.push(Module::new(vec!["verify".into(), "more".into()], code));
        assert!((&used_of_the_crate(&modules) - &listed()).contains(name), "{code}");
        modules.pop();
    }
}
