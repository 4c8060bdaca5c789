//! Statements and expressions.

use syn::{
    BinOp, Block, Expr, ExprCall, GenericArgument, Lit, Pat, Path, PathArguments, Stmt,
    spanned::Spanned,
};

use crate::{Dafny, Fault, Parameter, Program, fault};

pub struct Body<'a> {
    program: &'a Program,
    module: &'a str,
    parameters: &'a [Parameter],
}

/// The text of a `//@` comment.
pub fn annotation(statement: &Stmt) -> Option<String> {
    let Stmt::Macro(call) = statement else { return None };
    call.mac
        .path
        .is_ident("dafny")
        .then(|| Some(call.mac.parse_body::<syn::LitStr>().ok()?.value()))?
}

pub fn list(items: impl Iterator<Item = Dafny>) -> Dafny {
    Ok(items.collect::<Result<Vec<_>, _>>()?.join(", "))
}

fn segments(path: &Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

fn names(pattern: &Pat) -> Dafny {
    match pattern {
        Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none() => {
            Ok(name.ident.to_string().trim_start_matches('_').into())
        }
        _ => fault(pattern, "this pattern"),
    }
}

impl<'a> Body<'a> {
    pub fn new(program: &'a Program, module: &'a str, parameters: &'a [Parameter]) -> Self {
        Self { program, module, parameters }
    }

    /// `text` with `old(x)` as `x'`, and if `is_on_entry` with each mutable `x` so.
    fn spelt(&self, text: &str, is_on_entry: bool) -> String {
        let mutable = || self.parameters.iter().filter(|it| it.is_mutable).map(|it| &it.name);
        let text = mutable().fold(text.to_owned(), |text, name| {
            text.replace(&format!("old({name})"), &format!("{name}'"))
        });
        let is_word = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
        let piece = |piece: &str| {
            let (word, rest) = piece.split_at(piece.trim_end_matches(|it| !is_word(it)).len());
            let prime = if is_on_entry && mutable().any(|name| name == word) { "'" } else { "" };
            format!("{word}{prime}{rest}")
        };
        text.split_inclusive(|it| !is_word(it)).map(piece).collect()
    }

    /// The clauses that `statements` start with, and the rest. A line that starts with `&&` goes on with one.
    pub fn clauses<'s>(
        &self,
        mut statements: &'s [Stmt],
        is_contract: bool,
    ) -> (String, &'s [Stmt]) {
        let (mut clauses, mut is_on_entry) = (String::new(), false);
        while let Some(text) = statements.first().and_then(annotation) {
            match text.split(' ').next() {
                Some("requires" | "decreases") => is_on_entry = is_contract,
                Some("ensures" | "invariant") => is_on_entry = false,
                Some("&&" | "==") => {}
                _ => break,
            }
            clauses += &format!("  {}\n", self.spelt(&text, is_on_entry));
            statements = &statements[1..];
        }
        (clauses, statements)
    }

    /// If `is_result`, the last of them is the function's value.
    pub fn statements(&mut self, statements: &[Stmt], is_result: bool) -> Dafny {
        let mut dafny = String::new();
        for (index, statement) in statements.iter().enumerate() {
            dafny += &match (statement, annotation(statement)) {
                (_, Some(step)) if step.starts_with("ghost var ") => {
                    format!("{}\n", self.spelt(&step, false))
                }
                // Under a condition that only the proof knows, Dafny lets no real variable change.
                (_, Some(step)) => format!("if InProof() {{ {} }}\n", self.spelt(&step, false)),
                (Stmt::Local(local), _) => match &local.init {
                    Some(init) if init.diverge.is_none() && local.attrs.is_empty() => {
                        self.binding(&local.pat, &init.expr)?
                    }
                    _ => return fault(local, "this `let`"),
                },
                (Stmt::Expr(value, None), _) if is_result && index + 1 == statements.len() => {
                    format!("result := {};\n", self.expression(value)?)
                }
                (Stmt::Expr(expression, _), _) => self.statement(expression)?,
                _ => return fault(statement, "this statement"),
            };
        }
        Ok(dafny)
    }

    fn block(&mut self, block: &Block) -> Dafny {
        Ok(format!("{{\n{}}}\n", self.statements(&block.stmts, false)?))
    }

    fn binding(&mut self, pattern: &Pat, value: &Expr) -> Dafny {
        let (pattern, is_tuple) = match pattern {
            Pat::Tuple(tuple) => (list(tuple.elems.iter().map(names))?, true),
            name => (names(name)?, false),
        };
        // A new variable that hides a parameter would hide it from the contract too.
        if pattern.split(", ").any(|name| self.parameters.iter().any(|it| it.name == name)) {
            return fault(value, "a variable with the name of a parameter");
        }
        Ok(match value {
            Expr::Call(call) if self.callee(call)?.1 => {
                let whole = format!("{}_result", pattern.replace(", ", "_"));
                let pattern = if is_tuple { format!("({pattern})") } else { pattern };
                format!(
                    "var {whole};\n{}var {pattern} := {whole};\n",
                    self.call(call, Some(&whole))?
                )
            }
            Expr::Tuple(tuple) => {
                format!("var {pattern} := {};\n", self.expressions(&tuple.elems)?)
            }
            _ if is_tuple => format!("var ({pattern}) := {};\n", self.expression(value)?),
            _ => format!("var {pattern} := {};\n", self.expression(value)?),
        })
    }

    fn statement(&mut self, statement: &Expr) -> Dafny {
        Ok(match statement {
            Expr::Assign(it) => match (&*it.left, self.expression(&it.right)?) {
                (Expr::Index(place), value) => format!(
                    "{0} := {0}[{1} := {value}];\n",
                    self.variable(&place.expr)?,
                    self.expression(&place.index)?
                ),
                (place, value) => format!("{} := {value};\n", self.variable(place)?),
            },
            Expr::Binary(it) if matches!(it.op, BinOp::AddAssign(_) | BinOp::SubAssign(_)) => {
                let operation = if matches!(it.op, BinOp::AddAssign(_)) { "Add" } else { "Sub" };
                format!(
                    "{0} := {operation}({0}, {1});\n",
                    self.variable(&it.left)?,
                    self.expression(&it.right)?
                )
            }
            Expr::If(it) => {
                let otherwise = it
                    .else_branch
                    .as_ref()
                    .map(|(_, branch)| self.statement(branch))
                    .transpose()?;
                let otherwise = otherwise.map_or(String::new(), |branch| format!("else {branch}"));
                format!(
                    "if {} {}{otherwise}",
                    self.expression(&it.cond)?,
                    self.block(&it.then_branch)?
                )
            }
            Expr::Match(it) => {
                let mut arms = String::new();
                for arm in &it.arms {
                    let (Pat::Path(variant), None) = (&arm.pat, &arm.guard) else {
                        return fault(arm, "this arm");
                    };
                    arms += &format!(
                        "case {} => {}",
                        segments(&variant.path).pop().unwrap_or_default(),
                        self.statement(&arm.body)?
                    );
                }
                format!("match {} {{\n{arms}}}\n", self.expression(&it.expr)?)
            }
            Expr::While(it) if it.label.is_none() => {
                self.repetition(&self.expression(&it.cond)?, &it.body)?
            }
            Expr::Loop(it) if it.label.is_none() => self.repetition("true", &it.body)?,
            Expr::Break(it) if it.label.is_none() && it.expr.is_none() => "break;\n".into(),
            Expr::Return(it) if it.expr.is_none() => "return;\n".into(),
            Expr::Block(it) if it.label.is_none() && it.attrs.is_empty() => {
                self.block(&it.block)?
            }
            Expr::Unsafe(it) => self.statements(&it.block.stmts, false)?,
            Expr::MethodCall(it) if it.method == "swap" => {
                format!(
                    "{0} := Swapped({0}, {1});\n",
                    self.variable(&it.receiver)?,
                    self.expressions(&it.args)?
                )
            }
            Expr::MethodCall(it) if it.method == "extend_from_slice" || it.method == "truncate" => {
                format!("{} := {};\n", self.variable(&it.receiver)?, self.expression(statement)?)
            }
            Expr::Call(call) if call.attrs.is_empty() => match self
                .parameters
                .iter()
                .find(|it| Some(&it.name) == self.variable(&call.func).ok().as_ref())
            {
                Some(closure) => {
                    format!("{0} := Told({0}, {1});\n", closure.name, self.expressions(&call.args)?)
                }
                None => self.call(call, None)?,
            },
            _ => return fault(statement, "this statement"),
        })
    }

    fn repetition(&mut self, condition: &str, body: &Block) -> Dafny {
        let slices = self.parameters.iter().filter(|it| it.is_borrowed && it.is_slice);
        let lengths: String =
            slices.map(|it| format!("  invariant |{0}| == |{0}'|\n", it.name)).collect();
        let (clauses, statements) = self.clauses(&body.stmts, false);
        Ok(format!(
            "while {condition}\n{lengths}{clauses}{{\n{}}}\n",
            self.statements(statements, false)?
        ))
    }

    /// The Dafny name of what `call` calls, and whether that is a method and no function.
    fn callee(&self, call: &ExprCall) -> Result<(String, bool), Fault> {
        let Expr::Path(path) = &*call.func else { return fault(call, "this call") };
        let name = match &segments(&path.path)[..] {
            [name] => format!("{}_{name}", self.module),
            [.., module, name] => format!("{module}_{name}"),
            [] => String::new(),
        };
        let has_contract = self.program.functions.get(&name).is_some_and(|function| function.1);
        if has_contract || self.is_primitive("\nmethod", &name) {
            return Ok((name, true));
        }
        if self.is_primitive("function method", &name) {
            Ok((name, false))
        } else {
            fault(call, "a call of what has no contract")
        }
    }

    fn is_primitive(&self, kind: &str, name: &str) -> bool {
        ["(", "<"]
            .iter()
            .any(|after| self.program.primitives.contains(&format!("{kind} {name}{after}")))
    }

    /// A call of a method. What it borrows mutably comes back as its results, before any `value`.
    fn call(&self, call: &ExprCall, value: Option<&str>) -> Dafny {
        let (name, _) = self.callee(call)?;
        let Some((borrowed, _)) = self.program.functions.get(&name) else {
            return fault(call, "a call of what is in no file");
        };
        let (mut arguments, mut results, mut before, mut after) =
            (Vec::new(), Vec::new(), String::new(), String::new());
        for (argument, &is_borrowed) in call.args.iter().zip(borrowed) {
            let place =
                if let Expr::Reference(reference) = argument { &*reference.expr } else { argument };
            arguments.push(match place {
                Expr::Index(index) if is_borrowed => {
                    let (whole, (start, end)) =
                        (self.variable(&index.expr)?, self.range(&index.index)?);
                    before += &format!("var part := {whole}[{start}..{end}];\n");
                    after += &format!("{whole} := {whole}[..{start}] + part + {whole}[{end}..];\n");
                    "part".into()
                }
                _ if is_borrowed => self.variable(place)?,
                _ => self.expression(place)?,
            });
            results.extend(arguments.last().cloned().filter(|_| is_borrowed));
        }
        results.extend(value.map(String::from));
        Ok(format!(
            "{before}{} := {name}(size, {});\n{after}",
            results.join(", "),
            arguments.join(", ")
        ))
    }

    fn range(&self, range: &Expr) -> Result<(String, String), Fault> {
        match range {
            Expr::Range(syn::ExprRange {
                start: Some(start),
                end: Some(end),
                limits: syn::RangeLimits::HalfOpen(_),
                ..
            }) => Ok((self.expression(start)?, self.expression(end)?)),
            _ => fault(range, "this index"),
        }
    }

    fn variable(&self, expression: &Expr) -> Dafny {
        let name = if let Expr::Path(path) = expression { path.path.get_ident() } else { None };
        name.map_or(fault(expression, "a place that is no variable"), |name| Ok(name.to_string()))
    }

    fn expressions<'e>(&self, expressions: impl IntoIterator<Item = &'e Expr>) -> Dafny {
        list(expressions.into_iter().map(|it| self.expression(it)))
    }

    pub fn expression(&self, expression: &Expr) -> Dafny {
        let only = |block: &Block| match &block.stmts[..] {
            [Stmt::Expr(value, None)] => self.expression(value),
            _ => fault(block, "a block that is more than a value"),
        };
        Ok(match expression {
            Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) if number.suffix().is_empty() => {
                number.base10_digits().into()
            }
            Expr::Path(_) => self.variable(expression)?,
            Expr::Reference(it) if it.mutability.is_none() => self.expression(&it.expr)?,
            Expr::Index(it) if !matches!(*it.index, Expr::Range(_)) => {
                format!("{}[{}]", self.variable(&it.expr)?, self.expression(&it.index)?)
            }
            // The only numbers in a slice are `u32`, so this cast changes no value.
            Expr::Cast(it)
                if matches!(*it.expr, Expr::Index(_))
                    && it.ty.span().source_text().as_deref() == Some("usize") =>
            {
                self.expression(&it.expr)?
            }
            Expr::Index(it) => {
                let (start, end) = self.range(&it.index)?;
                format!("{}[{start}..{end}]", self.variable(&it.expr)?)
            }
            Expr::Paren(it) => self.expression(&it.expr)?,
            Expr::Tuple(it) => format!("({})", self.expressions(&it.elems)?),
            Expr::Block(it) => only(&it.block)?,
            Expr::If(syn::ExprIf {
                cond, then_branch, else_branch: Some((_, otherwise)), ..
            }) => {
                format!(
                    "(if {} then {} else {})",
                    self.expression(cond)?,
                    only(then_branch)?,
                    self.expression(otherwise)?
                )
            }
            Expr::Binary(it) => {
                let (left, right) = (self.expression(&it.left)?, self.expression(&it.right)?);
                match it.op.span().source_text().unwrap_or_default().as_str() {
                    "+" => format!("Add({left}, {right})"),
                    "-" => format!("Sub({left}, {right})"),
                    sign @ ("%" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "&&" | "||") => {
                        format!("({left} {sign} {right})")
                    }
                    _ => return fault(it, "this operator"),
                }
            }
            Expr::MethodCall(it) if it.method == "len" => {
                format!("|{}|", self.variable(&it.receiver)?)
            }
            Expr::MethodCall(it)
                if self.is_primitive("function method", &it.method.to_string()) =>
            {
                format!(
                    "{}({})",
                    it.method,
                    self.expressions([&*it.receiver].into_iter().chain(&it.args))?
                )
            }
            Expr::Call(call) if !self.callee(call)?.1 => {
                let Expr::Path(path) = &*call.func else { return fault(call, "this call") };
                let generics = path.path.segments.iter().filter_map(|it| {
                    if let PathArguments::AngleBracketed(it) = &it.arguments {
                        Some(&it.args)
                    } else {
                        None
                    }
                });
                // A constant among the generic arguments comes first.
                let constants = generics
                    .flatten()
                    .skip(1)
                    .map(|it: &GenericArgument| Ok(it.span().source_text().unwrap_or_default()));
                let arguments = [Ok("size".into())]
                    .into_iter()
                    .chain(constants)
                    .chain(call.args.iter().map(|it| self.expression(it)));
                format!("{}({})", self.callee(call)?.0, list(arguments)?)
            }
            Expr::Struct(it) if it.rest.is_none() => {
                let variant = segments(&it.path).join(".");
                let Some(fields) = self.program.variants.get(&variant) else {
                    return fault(it, "this struct");
                };
                let field = |name: &String| {
                    it.fields
                        .iter()
                        .find(|it| matches!(&it.member, syn::Member::Named(other) if other == name))
                };
                format!(
                    "{variant}({})",
                    self.expressions(fields.iter().filter_map(field).map(|it| &it.expr))?
                )
            }
            _ => return fault(expression, "this expression"),
        })
    }
}
