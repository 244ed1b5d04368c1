//! Each macro runs its input as MOO, after assigning 5 to a `total` of its own writing.

use proc_macro::TokenStream;
use proc_macro2::{Ident, Span};

fn after_assigning(span: Span, input: TokenStream) -> TokenStream {
    let (total, input) = (Ident::new("total", span), proc_macro2::TokenStream::from(input));
    quote::quote!(moo_runtime::moo!(#total = 5; {#input, #total})).into()
}

#[proc_macro]
pub fn at_call_site(input: TokenStream) -> TokenStream {
    after_assigning(Span::call_site(), input)
}

#[proc_macro]
pub fn at_mixed_site(input: TokenStream) -> TokenStream {
    after_assigning(Span::mixed_site(), input)
}
