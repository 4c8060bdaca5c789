//! Makes Dafny methods of the Rust functions that have a contract: `translate PRIMITIVES.dfy FILE.rs...`
//!
//! A comment that starts with `//@` is Dafny. At the start of a function's body or a loop's it is a clause,
//! such as `requires` or `invariant`, and elsewhere a step of the proof, which can change no real variable.
//!
//! | Rust | Dafny |
//! | --- | --- |
//! | `fn f` in `a.rs` | `method a_f`, whose first parameter is the size of an element |
//! | a `mut` or `&mut` parameter `x` | a parameter `x'`, which `old(x)` names, and a variable or result `x` |
//! | `usize`, `a + b`, `a - b` | a bounded integer, and `Add` and `Sub`, which must stay within its bounds |
//! | a slice | a sequence, whose length no call or loop changes |
//! | `a[i]`, `a[i] = x`, `order[i] as usize` | the same on a sequence, within its bounds; a `u32` always fits |
//! | a `Vec` | a sequence, which `extend_from_slice` and `truncate` can change in length |
//! | a closure `FnMut(Step)` | the `Log` of the steps that it has been given |
//!
//! Any other function that is called must be declared in the file of primitives.

mod code;

use std::{collections::HashMap, fs, path::Path, process::exit};

use syn::{Fields, FnArg, Item, ItemFn, Pat, ReturnType, Type, spanned::Spanned};

/// A line of the Rust source, and what is not understood there.
struct Fault(usize, &'static str);
type Dafny = Result<String, Fault>;

fn fault<T>(node: &impl Spanned, what: &'static str) -> Result<T, Fault> {
    Err(Fault(node.span().start().line, what))
}

/// What all the files declare.
#[derive(Default)]
struct Program {
    primitives: String,
    /// For each function, whether each parameter is borrowed mutably, and whether it has a contract.
    functions: HashMap<String, (Vec<bool>, bool)>,
    /// The fields of each variant of an enum, in their order.
    variants: HashMap<String, Vec<String>>,
}

struct Parameter {
    name: String,
    dafny_type: String,
    /// Whether the caller sees what the function does to it.
    is_borrowed: bool,
    is_mutable: bool,
    is_slice: bool,
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let read = |path: &String| {
        fs::read_to_string(path)
            .unwrap_or_else(|error| stop(path, Fault(0, error.to_string().leak())))
    };
    let mut program = Program { primitives: read(&arguments[0]), ..Program::default() };
    let files: Vec<_> = arguments[1..]
        .iter()
        .map(|path| (path, module_of(path), parse(path, &read(path))))
        .collect();
    for (_, module, items) in &files {
        items.iter().for_each(|item| program.declare(module, item));
    }
    println!("include \"proof.dfy\"");
    for (path, module, items) in &files {
        for item in items {
            print!("{}", program.item(module, item).unwrap_or_else(|fault| stop(path, fault)));
        }
    }
}

fn stop(path: &str, Fault(line, what): Fault) -> ! {
    eprintln!("{path}:{line}: cannot translate {what}");
    exit(1)
}

fn module_of(path: &str) -> String {
    let path = Path::new(path.trim_end_matches("/mod.rs"));
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// `syn` drops comments, so each `//@` becomes a call of a macro `dafny!`, in the same line.
fn parse(path: &str, source: &str) -> Vec<Item> {
    let line = |line: &str| match line.trim().strip_prefix("//@") {
        Some(dafny) => format!("dafny!({:?});\n", dafny.trim()),
        None => format!("{line}\n"),
    };
    let file = syn::parse_file(&source.lines().map(line).collect::<String>());
    file.unwrap_or_else(|error| stop(path, Fault(error.span().start().line, "what is no Rust")))
        .items
}

fn has_contract(function: &ItemFn) -> bool {
    function.block.stmts.first().is_some_and(|first| code::annotation(first).is_some())
}

fn is_borrowed(argument: &FnArg) -> bool {
    matches!(argument, FnArg::Typed(it) if matches!(&*it.ty, Type::Reference(it) if it.mutability.is_some()) || matches!(*it.ty, Type::ImplTrait(_)))
}

fn dafny_type(rust: &Type) -> Dafny {
    let text = rust.span().source_text().unwrap_or_default();
    Ok(match (text.trim_start_matches('&').trim_start_matches("mut "), rust) {
        ("[T]" | "Vec<T>", _) => "seq<T>".into(),
        ("[u32]", _) => "seq<int>".into(),
        ("[MaybeUninit<T>]", _) => "seq<Slot<T>>".into(),
        ("impl FnMut(Step)", _) => "Log".into(),
        (name @ ("usize" | "Strategy"), Type::Path(_)) => name.into(),
        (_, Type::Tuple(tuple)) => format!("({})", code::list(tuple.elems.iter().map(dafny_type))?),
        _ => return fault(rust, "this type"),
    })
}

fn parameter(argument: &FnArg) -> Result<Parameter, Fault> {
    let FnArg::Typed(typed) = argument else { return fault(argument, "a receiver") };
    let Pat::Ident(name) = &*typed.pat else { return fault(argument, "this parameter") };
    let is_borrowed = is_borrowed(argument);
    let is_mutable = is_borrowed || name.mutability.is_some();
    Ok(Parameter {
        name: name.ident.to_string(),
        dafny_type: dafny_type(&typed.ty)?,
        is_borrowed,
        is_mutable,
        is_slice: matches!(&*typed.ty, Type::Reference(it) if matches!(*it.elem, Type::Slice(_))),
    })
}

impl Program {
    fn declare(&mut self, module: &str, item: &Item) {
        match item {
            Item::Fn(function) => {
                let borrowed = function.sig.inputs.iter().map(is_borrowed).collect();
                self.functions.insert(
                    format!("{module}_{}", function.sig.ident),
                    (borrowed, has_contract(function)),
                );
            }
            Item::Enum(enumeration) => {
                for variant in &enumeration.variants {
                    let fields = variant
                        .fields
                        .iter()
                        .filter_map(|field| Some(field.ident.as_ref()?.to_string()));
                    self.variants.insert(
                        format!("{}.{}", enumeration.ident, variant.ident),
                        fields.collect(),
                    );
                }
            }
            _ => {}
        }
    }

    /// Types, functions without a contract and imports give nothing. A use of one is caught where it stands.
    fn item(&self, module: &str, item: &Item) -> Dafny {
        match item {
            Item::Fn(function) if has_contract(function) => self.method(module, function),
            Item::Const(constant) => {
                let value = code::Body::new(self, module, &[]).expression(&constant.expr)?;
                Ok(format!("const {}: {} := {value}\n", constant.ident, dafny_type(&constant.ty)?))
            }
            Item::Enum(enumeration) => {
                let variant = |variant: &syn::Variant| match &variant.fields {
                    Fields::Unit => Ok(variant.ident.to_string()),
                    fields => Ok(format!(
                        "{}({})",
                        variant.ident,
                        code::list(
                            fields.iter().map(|it| dafny_type(&it.ty).map(|_| "int".into()))
                        )?
                    )),
                };
                let variants: Result<Vec<_>, _> =
                    enumeration.variants.iter().map(variant).collect();
                Ok(format!("datatype {} = {}\n", enumeration.ident, variants?.join(" | ")))
            }
            _ => Ok(String::new()),
        }
    }

    fn method(&self, module: &str, function: &ItemFn) -> Dafny {
        if let Some(attribute) = function
            .attrs
            .iter()
            .find(|it| !it.path().is_ident("doc") && !it.path().is_ident("inline"))
        {
            return fault(attribute, "this attribute");
        }
        let parameters: Vec<_> =
            function.sig.inputs.iter().map(parameter).collect::<Result<_, _>>()?;
        let (mut inputs, mut outputs) = (vec!["size: nat".to_owned()], Vec::new());
        let (mut contract, mut start) = (String::new(), String::new());
        for Parameter { name, dafny_type, is_borrowed, is_mutable, is_slice } in &parameters {
            let input = if *is_mutable { format!("{name}'") } else { name.clone() };
            inputs.push(format!("{input}: {dafny_type}"));
            if dafny_type.starts_with("seq") {
                contract += &format!("  requires |{input}| <= MAX\n");
            }
            if *is_slice {
                contract += &format!("  ensures |{name}| == |{input}|\n");
            }
            if *is_borrowed {
                outputs.push(format!("{name}: {dafny_type}"));
                start += &format!("{name} := {input};\n");
            } else if *is_mutable {
                start += &format!("var {name}: {dafny_type} := {input};\n");
            }
        }
        if let ReturnType::Type(_, returned) = &function.sig.output {
            outputs.push(format!("result: {}", dafny_type(returned)?));
        }
        let mut body = code::Body::new(self, module, &parameters);
        let (clauses, statements) = body.clauses(&function.block.stmts, true);
        let statements =
            body.statements(statements, matches!(function.sig.output, ReturnType::Type(..)))?;
        let generics = if function.sig.generics.params.is_empty() { "" } else { "<T>" };
        let (name, inputs, outputs) = (&function.sig.ident, inputs.join(", "), outputs.join(", "));
        Ok(format!(
            "\nmethod {module}_{name}{generics}({inputs}) returns ({outputs})\n{contract}{clauses}{{\n{start}{statements}}}\n"
        ))
    }
}
