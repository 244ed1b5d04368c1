//! A Rust expression with the form of its result, and conversions between forms.

use super::Expander;
use crate::ast::{Expr, ExprKind, VariableId};
use crate::diagnostic::Site;
use crate::infer::{Scalar, Ty};
use crate::rust_syntax::mentions;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Scalar(Scalar),
    /// An `f64` that has not yet been tested for `E_FLOAT`.
    UncheckedFloat,
    Value,
    /// `&Value`.
    Borrowed,
    /// `&T` for one of the user's types, which may have `Truthy`, `ToValue` or both.
    Rust,
    /// `&dyn ToValue`: an element of Rust data.
    Item,
    /// `&Vec<_>`.
    Vector(Scalar),
    /// `&[Value]`.
    Arguments,
}

pub(super) const BIT: Form = Form::Scalar(Scalar::Bit);
pub(super) const INT: Form = Form::Scalar(Scalar::Int);
pub(super) const FLOAT: Form = Form::Scalar(Scalar::Float);

impl Form {
    /// The owned form for a value of this type.
    pub(super) fn of(ty: Ty) -> Self {
        Scalar::of(ty).map_or(Self::Value, Self::Scalar)
    }

    /// What a variable in this owned form holds until it is assigned.
    pub(super) fn zero(self) -> TokenStream {
        match self {
            BIT => quote!(false),
            INT => quote!(0_i64),
            FLOAT => quote!(0_f64),
            _ => quote!(__moo::make::int(0)),
        }
    }

    /// Whether it is read through `ToValue`, and not as a `Value`.
    pub(super) fn is_foreign(self) -> bool {
        matches!(self, Self::Rust | Self::Item | Self::Vector(_) | Self::Arguments)
    }
}

/// What a piece of code reads each time that it is used.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Lender {
    None,
    Variable(VariableId),
    Rust(String),
}

#[derive(Clone)]
pub(super) struct Code {
    pub(super) tokens: TokenStream,
    pub(super) form: Form,
    pub(super) site: Site,
    /// Evaluating it has no effect and cannot fail, so it may be used later, or not at all.
    pub(super) is_settled: bool,
    /// Rust can evaluate it at compile time.
    pub(super) is_constant: bool,
    pub(super) lender: Lender,
    /// The slot to move from instead of cloning, at a last use.
    pub(super) movable: Option<Ident>,
    /// The `TextIndex` that goes with a string captured in a loop.
    pub(super) text_index: Option<Ident>,
}

impl Code {
    pub(super) fn new(tokens: impl ToTokens, form: Form, site: Site) -> Self {
        let tokens = tokens.into_token_stream();
        Self {
            tokens,
            form,
            site,
            is_settled: false,
            is_constant: false,
            lender: Lender::None,
            movable: None,
            text_index: None,
        }
    }

    pub(super) fn settled(tokens: impl ToTokens, form: Form, site: Site) -> Self {
        Self { is_settled: true, ..Self::new(tokens, form, site) }
    }

    pub(super) fn constant(tokens: impl ToTokens, form: Form, site: Site) -> Self {
        Self { is_constant: true, ..Self::settled(tokens, form, site) }
    }

    /// Whether it can be changed in place with no copy made.
    pub(super) fn is_expendable(&self) -> bool {
        self.movable.is_some() || self.form == Form::Value && !self.is_constant
    }

    pub(super) fn text_index_argument(&self) -> TokenStream {
        self.text_index.as_ref().map_or_else(|| quote!(__moo::None), |index| quote!(__moo::Some(&#index)))
    }
}

/// The macro's own span, which keeps lints quiet, placed so that errors point at the user's token.
pub(super) fn pointing_at(site: Site) -> Span {
    Span::call_site().located_at(site.span)
}

impl Expander<'_> {
    /// Evaluates the code now, unless that makes no difference.
    pub(super) fn settle(&mut self, code: Code) -> Code {
        if code.is_settled {
            return code;
        }
        let mut name = self.bind(code.tokens);
        name.set_span(name.span().located_at(code.site.span));
        Code { tokens: name.into_token_stream(), is_settled: true, ..code }
    }

    /// An owned copy, evaluated now, that nothing can change.
    pub(super) fn snapshot(&mut self, code: Code) -> Code {
        let site = code.site;
        match code.form {
            Form::Scalar(_) | Form::UncheckedFloat | Form::Value => {
                self.settle(Code::new(code.tokens, code.form, site))
            }
            _ => {
                let owned = self.owned(code);
                self.settle(Code::new(owned, Form::Value, site))
            }
        }
    }

    /// Evaluates an operand that must keep its value while the `later` ones are evaluated.
    pub(super) fn hold(&mut self, code: Code, later: &[&Expr]) -> Code {
        let may_change = later.iter().any(|expression| match &code.lender {
            Lender::None => false,
            Lender::Variable(variable) => expression.assigns(*variable),
            Lender::Rust(name) => expression
                .any(&mut |inner| matches!(&inner.kind, ExprKind::Rust(code) if mentions(code, name))),
        });
        if may_change {
            return self.snapshot(code);
        }
        if let Lender::Variable(variable) = code.lender {
            self.pinned.push(variable);
        }
        self.settle(code)
    }

    /// Evaluates operands from left to right.
    pub(super) fn operands(&mut self, expressions: &[&Expr]) -> Vec<Code> {
        let mut operands = Vec::new();
        for (index, expression) in expressions.iter().enumerate() {
            let code = self.expression(expression);
            operands.push(self.hold(code, &expressions[index + 1..]));
        }
        operands
    }

    pub(super) fn convert(&mut self, code: Code, form: Form) -> TokenStream {
        match form {
            BIT if code.form == BIT => code.tokens,
            BIT => {
                let number = self.int(code);
                quote!(__moo::make::bit_from_int(#number))
            }
            INT => self.int(code),
            FLOAT => self.float(code),
            _ => self.owned(code),
        }
    }

    /// As a `Value`.
    pub(super) fn owned(&mut self, code: Code) -> TokenStream {
        let tokens = &code.tokens;
        match (code.form, &code.movable) {
            (Form::Value, _) => code.tokens,
            (Form::Borrowed, Some(slot)) => quote!(__moo::take(&mut #slot)),
            (Form::Borrowed, None) => quote!(<__moo::Value as __moo::Clone>::clone(#tokens)),
            (BIT | INT, _) => {
                let number = self.int(code);
                quote!(__moo::make::int(#number))
            }
            (FLOAT | Form::UncheckedFloat, _) => {
                let number = self.float(code);
                quote!(__moo::make::float(#number))
            }
            (Form::Arguments, _) => quote!(__moo::list::copy_of(#tokens)),
            (Form::Rust | Form::Item | Form::Vector(_), _) => {
                self.checked(quote!(__moo::foreign::value(#tokens)), code.site)
            }
        }
    }

    /// As a `&Value` that lasts to the end of the current scope.
    pub(super) fn borrowed(&mut self, code: Code) -> TokenStream {
        let (site, is_constant) = (code.site, code.is_constant);
        let value = match code.form {
            Form::Borrowed => return code.tokens,
            Form::Value if code.is_settled && !is_constant => code.tokens,
            _ => {
                let owned = self.owned(code);
                if is_constant {
                    return quote!(const { &#owned });
                }
                self.bind(owned).into_token_stream()
            }
        };
        quote_spanned!(pointing_at(site)=> &#value)
    }

    /// The same, as settled code.
    pub(super) fn lend(&mut self, code: Code) -> Code {
        match code.form {
            Form::Borrowed => self.settle(code),
            _ => {
                let site = code.site;
                Code::settled(self.borrowed(code), Form::Borrowed, site)
            }
        }
    }

    /// As a reference to anything that is `ToValue`.
    pub(super) fn readable(&mut self, code: Code) -> TokenStream {
        match code.form {
            form if form.is_foreign() => code.tokens,
            BIT | INT | FLOAT => {
                let number = if code.form == FLOAT { code.tokens } else { self.int(code) };
                quote!(&#number)
            }
            _ => self.borrowed(code),
        }
    }

    /// As an `i64`, raising `E_TYPE` if it is not an integer.
    pub(super) fn int(&mut self, code: Code) -> TokenStream {
        let tokens = &code.tokens;
        match code.form {
            INT => code.tokens,
            BIT => quote!(__moo::make::int_from_bit(#tokens)),
            _ => self.narrowed(code, quote!(as_int)),
        }
    }

    /// As an `f64`, raising `E_TYPE` if it is not a float.
    pub(super) fn float(&mut self, code: Code) -> TokenStream {
        let tokens = &code.tokens;
        match code.form {
            FLOAT => code.tokens,
            Form::UncheckedFloat => self.checked(quote!(__moo::float::finite(#tokens)), code.site),
            _ => self.narrowed(code, quote!(as_float)),
        }
    }

    fn narrowed(&mut self, code: Code, function: TokenStream) -> TokenStream {
        let site = code.site;
        let (module, operand) = if code.form.is_foreign() {
            (quote!(foreign), code.tokens)
        } else {
            (quote!(arithmetic), self.borrowed(code))
        };
        self.checked(quote!(__moo::#module::#function(#operand)), site)
    }

    /// As a `bool`. The user's own data is not converted for this.
    pub(super) fn truth(&mut self, code: Code) -> TokenStream {
        let tokens = &code.tokens;
        let operand = match code.form {
            BIT => return code.tokens,
            Form::Item => return self.checked(quote!(__moo::foreign::is_true(#tokens)), code.site),
            _ => self.readable(code),
        };
        quote!(__moo::Truthy::is_truthy(#operand))
    }
}
