//! Calls to built-in functions and to Rust's.

use super::Expander;
use super::code::{BIT, Code, FLOAT, Form, INT, pointing_at};
use crate::ast::Update;
use crate::ast::without_splices;
use crate::ast::{Argument, Call, Callee, Expr};
use crate::diagnostic::Site;
use crate::infer::Ty;
use crate::rust_syntax::rust_identifier;
use moo_functions::Builtin;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// Past this many, arguments are gathered in a list and not each kept in a variable.
const MAX_SEPARATE_ARGUMENTS: usize = 64;

impl Expander<'_> {
    pub(super) fn call(&mut self, whole: &Expr, call: &Call) -> Code {
        match &call.callee {
            Callee::Builtin(signature) => self.builtin(whole, signature, &call.arguments),
            Callee::Rust { name, path } => self.rust_call(name, path, &call.arguments, whole.site),
            _ => self.world_call(call, whole.site),
        }
    }

    fn builtin(&mut self, whole: &Expr, signature: &Builtin, arguments: &[Argument]) -> Code {
        let (site, name) = (whole.site, rust_identifier(signature.name, Span::call_site()));
        let module = if signature.is_toaststunt_version { quote!(rules_toaststunt) } else { quote!(rules) };
        let rule = quote!(__moo::builtins::#module::#name);
        let separate = without_splices(arguments).filter(|values| {
            signature.parameters.takes(values.len()) && values.len() <= MAX_SEPARATE_ARGUMENTS
        });
        let Some(values) = separate else {
            let (arguments, min) = (self.argument_slice(arguments, site), signature.parameters.min);
            let max =
                signature.parameters.max.map_or_else(|| quote!(__moo::None), |max| quote!(__moo::Some(#max)));
            return Code::new(
                self.checked(quote!(__moo::builtins::spread(#arguments, #min, #max, #rule)), site),
                Form::Value,
                site,
            );
        };
        let mut operands = self.operands(&values);
        if let Some(code) = self.native_builtin(
            whole,
            signature,
            &operands,
            values.first().map_or(Ty::NEVER, |first| self.ty(first.id)),
        ) {
            return code;
        }
        if self.options.optimize && Update::of(whole).is_some() && operands[0].is_expendable() {
            let subject = self.owned(operands.remove(0));
            let subject = self.bind_mutable(subject);
            let edit = self.updating_function(signature.name, operands, site);
            self.apply(&subject, &edit);
            return Code::settled(subject, Form::Value, site);
        }
        let operands: Vec<TokenStream> = operands.into_iter().map(|operand| self.borrowed(operand)).collect();
        Code::new(self.checked(quote!(#rule(&[#(#operands),*])), site), Form::Value, site)
    }

    /// The functions that take or give native numbers, or that read Rust data in place.
    fn native_builtin(
        &mut self,
        whole: &Expr,
        signature: &Builtin,
        operands: &[Code],
        first_type: Ty,
    ) -> Option<Code> {
        let (site, name, first) =
            (whole.site, rust_identifier(signature.name, Span::call_site()), operands.first()?.clone());
        let number = match Form::of(self.ty(whole.id)) {
            BIT | INT => Some((quote!(int), INT)),
            FLOAT => Some((quote!(float), FLOAT)),
            _ => None,
        };
        let (tokens, form, can_fail) = match (signature.name, operands) {
            ("length", _) => return Some(self.length(first, site)),
            ("typeof", _) if first.form.is_foreign() => {
                (self.call_on(quote!(foreign::type_of), [first], Self::readable), INT, true)
            }
            ("typeof", _) => (self.call_on(quote!(make::type_of), [first], Self::borrowed), INT, false),
            ("toint" | "tonum", _) if first_type.is(Ty::INT) => (self.int(first), INT, false),
            ("toint" | "tonum", _) if first_type.is(Ty::FLOAT) => {
                (self.call_on(quote!(float::to_int), [first], Self::float), INT, true)
            }
            ("tofloat", _) if first_type.is(Ty::INT) => {
                (self.call_on(quote!(int::to_float), [first], Self::int), FLOAT, false)
            }
            ("tofloat", _) if first_type.is(Ty::FLOAT) => (self.float(first), FLOAT, false),
            ("index", [_, what]) => {
                (self.call_on(quote!(builtins::index_of), [first, what.clone()], Self::borrowed), INT, true)
            }
            ("abs" | "min" | "max", [_, others @ ..]) => {
                let (module, form) = number?;
                let mut result = self.convert(first, form);
                if signature.name == "abs" {
                    result = quote!(__moo::#module::abs(#result));
                }
                for other in others {
                    let other = self.convert(other.clone(), form);
                    result = quote!(__moo::#module::#name(#result, #other));
                }
                (result, form, false)
            }
            _ if signature.parameters.types().eq(['f']) && signature.result == 'f' => {
                (self.call_on(quote!(float::#name), [first], Self::float), FLOAT, true)
            }
            _ => return None,
        };
        Some(Code::new(if can_fail { self.checked(tokens, site) } else { tokens }, form, site))
    }

    /// Evaluates arguments now, and gives them as a `&[Value]`.
    pub(super) fn argument_slice(&mut self, arguments: &[Argument], site: Site) -> TokenStream {
        let list = match (without_splices(arguments), arguments) {
            (Some(values), _) if values.is_empty() => return quote!(&[]),
            (Some(values), _) if values.len() <= super::list::MAX_ARRAY => {
                let array = self.array(&values, Form::Value);
                let array = self.bind(array);
                return quote!(&#array);
            }
            (_, [only]) => self.expression(&only.value),
            _ => self.list(arguments, site),
        };
        let list = self.hold(list, &[]);
        let items = self.items(list);
        let items = self.bind(items);
        quote!(#items)
    }

    fn rust_call(&mut self, name: &str, path: &TokenStream, arguments: &[Argument], site: Site) -> Code {
        let values: Vec<&Expr> = arguments.iter().map(|argument| &argument.value).collect();
        let mut converted = Vec::new();
        for (index, operand) in self.operands(&values).into_iter().enumerate() {
            let (site, lender, which) =
                (operand.site, operand.lender.clone(), format!("argument {} of {name}()", index + 1));
            // The result may borrow from an argument, and must outlive any change to a variable.
            let operand = if matches!(lender, super::code::Lender::Variable(_)) {
                self.snapshot(operand)
            } else {
                operand
            };
            let value = self.borrowed(operand);
            let read = quote_spanned!(pointing_at(site)=> __moo::rust_call::argument(#value, &mut __moo::Default::default(), #which));
            converted.push(self.checked(read, site));
        }
        self.prelude.push(quote!(
            use __moo::rust_call::{Diverges as _, NeverRaises as _};
        ));
        let call = quote_spanned!(pointing_at(site)=> #path(#(#converted),*));
        let result = self.checked(quote!(__moo::rust_call::Returned(&#call).check()), site);
        self.keep_alive(result, site)
    }
}
