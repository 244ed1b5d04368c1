//! Arithmetic and comparison, on native numbers wherever the types allow.

use super::Expander;
use super::code::{BIT, Code, FLOAT, Form, INT};
use super::outline::Size;
use crate::ast::{Callee, Expr, ExprKind, Literal, Operator, Step};
use crate::diagnostic::Site;
use crate::infer::Ty;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// A longer run goes through one variable, step by step, so that rustc sees neither depth nor many locals.
const MAX_NESTED_STEPS: usize = 8;

/// An operand, and its type.
type Typed = (Code, Ty);

impl Expander<'_> {
    pub(super) fn negate(&mut self, operand: &Expr, whole: &Expr) -> Code {
        let (code, form) = (self.expression(operand), Form::of(self.ty(whole.id)));
        let tokens = match form {
            INT => self.call_on(quote!(int::negate), [code], Self::int),
            FLOAT => self.call_on(quote!(float::negate), [code], Self::float),
            _ => {
                let negated = self.call_on(quote!(arithmetic::negate), [code], Self::borrowed);
                return Code::new(self.checked(negated, whole.site), Form::Value, whole.site);
            }
        };
        Code::new(tokens, form, whole.site)
    }

    pub(super) fn complement(&mut self, operand: &Expr, site: Site) -> Code {
        let code = self.expression(operand);
        Code::new(self.call_on(quote!(int::complement), [code], Self::int), INT, site)
    }

    /// A call to a function of the runtime, with each operand converted.
    pub(super) fn call_on<const N: usize>(
        &mut self,
        function: TokenStream,
        operands: [Code; N],
        convert: fn(&mut Self, Code) -> TokenStream,
    ) -> TokenStream {
        let operands = operands.map(|operand| convert(self, operand));
        quote!(__moo::#function(#(#operands),*))
    }

    pub(super) fn chain(&mut self, first: &Expr, steps: &[Step]) -> Code {
        let mut left = (self.unchecked_expression(first), self.ty(first.id));
        if steps.len() <= MAX_NESTED_STEPS {
            return steps.iter().fold(left, |left, step| (self.step(left, step), self.ty(step.id))).0;
        }
        let types = self.types;
        for run in steps.chunk_by(|left, right| types.of[left.id] == types.of[right.id]) {
            let (ty, site) = (self.ty(run[0].id), run[0].site);
            let form = Form::of(ty);
            let apply = |expander: &mut Self, left: Typed, step: &Step| {
                expander.scoped(|expander| {
                    let result = expander.step(left, step);
                    expander.convert(result, form)
                })
            };
            let start = apply(self, left, &run[0]);
            let name = self.bind_mutable(start);
            let so_far = match form {
                Form::Value => Code {
                    movable: Some(name.clone()),
                    ..Code::settled(quote!(&#name), Form::Borrowed, site)
                },
                _ => Code::settled(&name, form, site),
            };
            let rest =
                self.sequence(&run[1..], |step| Size::of([&step.operand], &[]), &mut |expander, step| {
                    let result = apply(expander, (so_far.clone(), ty), step);
                    quote!(#name = #result;)
                });
            self.emit(rest);
            left = (Code::settled(name, form, site), ty);
        }
        left.0
    }

    /// The result is never borrowed.
    fn step(&mut self, (left, left_type): Typed, step: &Step) -> Code {
        use Operator::{Add, Divide, Multiply, Subtract};
        if let Some(comparison) = self.against_float_literal(&left, step) {
            return comparison;
        }
        let right_type = self.ty(step.operand.id);
        // The test for `E_FLOAT` can wait while nothing else could happen in between.
        let keeps_infinity =
            matches!(step.operator, Add | Subtract | Multiply | Divide) && self.ty(step.id).is(Ty::FLOAT);
        let left =
            if keeps_infinity && self.is_quiet_float(&step.operand) { left } else { self.check_float(left) };
        let pinned = self.pinned.len();
        let left = self.hold(left, &[&step.operand]);
        let right = match keeps_infinity && step.operator != Divide && left_type.is(Ty::FLOAT) {
            true => self.unchecked_expression(&step.operand),
            false => self.expression(&step.operand),
        };
        let right = if right.form == left.form && matches!(right.form, INT | FLOAT) {
            right
        } else {
            self.settle(right)
        };
        self.pinned.truncate(pinned);
        self.binary(step, (left, left_type), (right, right_type))
    }

    /// `left < 1.0` and the like, where the comparison does most of the test for `E_FLOAT`.
    fn against_float_literal(&mut self, left: &Code, step: &Step) -> Option<Code> {
        let (Form::UncheckedFloat, Literal::Float(limit)) = (left.form, step.operand.as_literal()?) else {
            return None;
        };
        let (or_equal, negation) = match step.operator {
            Operator::Less => (false, None),
            Operator::LessOrEqual => (true, None),
            Operator::Greater => (true, Some(quote!(!))),
            Operator::GreaterOrEqual => (false, Some(quote!(!))),
            _ => return None,
        };
        let number = &left.tokens;
        let is_below = self.checked(quote!(__moo::float::is_below(#number, #limit, #or_equal)), left.site);
        Some(Code::new(quote!((#negation #is_below)), BIT, step.site))
    }

    /// Whether this is a float that has no effects and can raise nothing but `E_FLOAT`.
    fn is_quiet_float(&self, expression: &Expr) -> bool {
        let is_plain = |operand: &Expr| {
            operand.as_literal().is_some()
                || operand.as_variable().is_some() && !self.flow.may_be_unassigned[operand.id]
        };
        self.ty(expression.id).is(Ty::FLOAT)
            && match &expression.kind {
                ExprKind::Negate(operand) => self.is_quiet_float(operand),
                ExprKind::Chain(first, steps) => {
                    let is_total = |step: &Step| {
                        matches!(step.operator, Operator::Add | Operator::Subtract | Operator::Multiply)
                    };
                    self.is_quiet_float(first)
                        && steps.iter().all(|step| is_total(step) && self.is_quiet_float(&step.operand))
                }
                ExprKind::Call(call) => {
                    matches!((&call.callee, call.arguments.as_slice()), (Callee::Builtin(signature), [only])
                    if signature.name == "tofloat" && is_plain(&only.value) && self.ty(only.value.id).is(Ty::INT))
                }
                _ => is_plain(expression),
            }
    }

    fn binary(&mut self, step: &Step, left: Typed, right: Typed) -> Code {
        let site = step.site;
        let (tokens, form) = match step.operator {
            Operator::Equal => (self.equality(left, right, site), BIT),
            Operator::NotEqual => {
                let equal = self.equality(left, right, site);
                (quote!(!#equal), BIT)
            }
            Operator::Less => (self.ordering(left, right, quote!(<), quote!(less), site), BIT),
            Operator::LessOrEqual => {
                (self.ordering(left, right, quote!(<=), quote!(less_or_equal), site), BIT)
            }
            Operator::Greater => (self.ordering(left, right, quote!(>), quote!(greater), site), BIT),
            Operator::GreaterOrEqual => {
                (self.ordering(left, right, quote!(>=), quote!(greater_or_equal), site), BIT)
            }
            Operator::In => (self.membership(left.0, right.0, site), INT),
            _ => return self.arithmetic(step, left, right),
        };
        Code::new(tokens, form, site)
    }

    fn equality(&mut self, (left, left_type): Typed, (right, right_type): Typed, site: Site) -> TokenStream {
        if left_type.is(Ty::INT) && right_type.is(Ty::INT) {
            let (left, right) = (self.int(left), self.int(right));
            return quote!((#left == #right));
        }
        if left_type.is(Ty::FLOAT) && right_type.is(Ty::FLOAT) {
            return self.call_on(quote!(float::equal), [left, right], Self::float);
        }
        if left.form.is_foreign() || right.form.is_foreign() {
            let equal = self.call_on(quote!(foreign::equal), [left, right], Self::readable);
            return self.checked(equal, site);
        }
        let (value, number) = match (left.form, right.form) {
            (_, BIT | INT) => (left, right),
            (BIT | INT, _) => (right, left),
            _ => return self.call_on(quote!(comparison::equal), [left, right], Self::borrowed),
        };
        let (value, number) = (self.borrowed(value), self.int(number));
        quote!(__moo::comparison::equal_int(#value, #number))
    }

    fn ordering(
        &mut self,
        (left, left_type): Typed,
        (right, right_type): Typed,
        symbol: TokenStream,
        test: TokenStream,
        site: Site,
    ) -> TokenStream {
        for (types, form) in [(Ty::INT, INT), (Ty::FLOAT, FLOAT)] {
            if left_type.is(types) || right_type.is(types) {
                let (left, right) = (self.convert(left, form), self.convert(right, form));
                return quote!((#left #symbol #right));
            }
        }
        if left.form.is_foreign() || right.form.is_foreign() {
            let order = self.call_on(quote!(foreign::order), [left, right], Self::readable);
            let order = self.checked(order, site);
            return quote!((#order.#test()));
        }
        let holds = self.call_on(quote!(comparison::#test), [left, right], Self::borrowed);
        self.checked(holds, site)
    }

    fn membership(&mut self, needle: Code, haystack: Code, site: Site) -> TokenStream {
        let in_strings = self.options.is_toaststunt();
        let (module, needle, haystack) = match needle.form.is_foreign() || haystack.form.is_foreign() {
            true => (quote!(foreign), self.readable(needle), self.readable(haystack)),
            false => (quote!(comparison), self.borrowed(needle), self.borrowed(haystack)),
        };
        self.checked(quote!(__moo::#module::position(#needle, #haystack, #in_strings)), site)
    }

    /// The runtime's name for an operator, and whether it can fail on two integers.
    fn rule(&self, operator: Operator) -> (&'static str, bool) {
        match operator {
            Operator::BitAnd => ("bit_and", false),
            Operator::BitOr => ("bit_or", false),
            Operator::BitXor => ("bit_xor", false),
            Operator::ShiftLeft => ("shift_left", true),
            Operator::ShiftRight => ("shift_right", true),
            Operator::Subtract => ("subtract", false),
            Operator::Multiply => ("multiply", false),
            Operator::Divide => ("divide", true),
            Operator::Remainder if self.options.is_toaststunt() => ("modulo", true),
            Operator::Remainder => ("remainder", true),
            Operator::Power => ("power", true),
            _ => ("add", false),
        }
    }

    fn arithmetic(&mut self, step: &Step, (left, _): Typed, (right, right_type): Typed) -> Code {
        use Operator::{Add, BitAnd, BitOr, BitXor, Power, Remainder, ShiftLeft, ShiftRight};
        let (site, result, operator) = (step.site, self.ty(step.id), step.operator);
        let (name, can_fail) = self.rule(operator);
        let name = format_ident!("{name}");
        let (call, form, can_fail) = if result.is(Ty::INT)
            || matches!(operator, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight)
        {
            (self.call_on(quote!(int::#name), [left, right], Self::int), INT, can_fail)
        } else if result.is(Ty::FLOAT) && (operator != Power || right_type.is(Ty::FLOAT)) {
            let as_it_is = |expander: &mut Self, code: Code| {
                if code.form == Form::UncheckedFloat { code.tokens } else { expander.float(code) }
            };
            let form = if matches!(operator, Power | Remainder) { FLOAT } else { Form::UncheckedFloat };
            (self.call_on(quote!(float::#name), [left, right], as_it_is), form, can_fail)
        } else if operator != Add {
            (self.call_on(quote!(arithmetic::#name), [left, right], Self::borrowed), Form::Value, true)
        } else if result.is(Ty::NUMBER) {
            (self.call_on(quote!(arithmetic::add_numbers), [left, right], Self::borrowed), Form::Value, true)
        } else {
            let sum = self.owned(left);
            let sum = self.bind_mutable(sum);
            let edit = self.add(right, site);
            self.apply(&sum, &edit);
            return Code::settled(sum, Form::Value, site);
        };
        Code::new(if can_fail { self.checked(call, site) } else { call }, form, site)
    }
}
