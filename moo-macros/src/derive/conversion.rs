//! `ToValue` and `FromValue`.

use super::{Body, Derive, read_option};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Field, Fields, Ident, LitStr, Member, Type};

pub(crate) const TO_VALUE: Derive = Derive {
    name: "ToValue",
    signature: || quote!(#[track_caller] fn to_value(&self) -> __moo::Result<__moo::Value, __moo::Exception>),
    body: to_value,
};

pub(crate) const FROM_VALUE: Derive = Derive {
    name: "FromValue",
    signature: || quote!(#[track_caller] fn from_value(__moo_value: &__moo::Value) -> __moo::Result<Self, __moo::Exception>),
    body: from_value,
};

/// How a type appears in MOO. Each part has the name that MOO knows it by.
enum Shape<'a> {
    Map(Vec<(String, Member, &'a Field)>),
    /// A tuple struct. With one field it is that field's value, and otherwise a list.
    Tuple(Vec<(String, Member, &'a Field)>),
    Names(Vec<(String, &'a Ident)>),
}

fn shape(input: &DeriveInput) -> syn::Result<Shape<'_>> {
    let mut names = Names::default();
    match &input.data {
        Data::Struct(data) => {
            let mut parts = Vec::new();
            for (field, member) in data.fields.iter().zip(data.fields.members()) {
                let name = match &member {
                    Member::Named(name) => names.add(name, &field.attrs)?,
                    Member::Unnamed(position) => position.index.to_string(),
                };
                parts.push((name, member, field));
            }
            Ok(if matches!(data.fields, Fields::Unnamed(_)) {
                Shape::Tuple(parts)
            } else {
                Shape::Map(parts)
            })
        }
        Data::Enum(data) => match data.variants.iter().find(|variant| !variant.fields.is_empty()) {
            Some(variant) => Err(Error::new_spanned(
                &variant.fields,
                "only an enum without fields has a MOO form; implement the trait by hand",
            )),
            None => data
                .variants
                .iter()
                .map(|variant| Ok((names.add(&variant.ident, &variant.attrs)?, &variant.ident)))
                .collect::<syn::Result<_>>()
                .map(Shape::Names),
        },
        Data::Union(data) => {
            Err(Error::new(data.union_token.span, "a union has no MOO form; implement the trait by hand"))
        }
    }
}

/// The names given so far, in lower case, since MOO cannot tell cases apart.
#[derive(Default)]
struct Names(Vec<String>);

impl Names {
    fn add(&mut self, rust_name: &Ident, attributes: &[Attribute]) -> syn::Result<String> {
        let mut name = rust_name.unraw().to_string();
        read_option(attributes, "rename", |value| value.parse::<LitStr>().map(|given| name = given.value()))?;
        if self.0.contains(&name.to_lowercase()) {
            return Err(Error::new(
                rust_name.span(),
                format!("MOO ignores case, so `{name}` is already taken; add `#[moo(rename = \"…\")]`"),
            ));
        }
        self.0.push(name.to_lowercase());
        Ok(name)
    }
}

impl<'a> Shape<'a> {
    fn into_body(self, code: TokenStream) -> Body<'a> {
        let used_types = match self {
            Self::Map(parts) | Self::Tuple(parts) => parts.into_iter().map(|(.., field)| &field.ty).collect(),
            Self::Names(_) => Vec::new(),
        };
        Body { code, used_types }
    }
}

/// The macro's own span, placed so that a missing trait is reported at the field's type.
fn pointing_at(field: &Field) -> Span {
    Span::call_site().located_at(field.ty.span())
}

fn to_value(input: &DeriveInput) -> syn::Result<Body<'_>> {
    let shape = shape(input)?;
    let write = |(name, member, field): &(String, Member, &Field)| quote_spanned!(pointing_at(field)=> __moo::derive::write_field(#name, &self.#member));
    let code = match &shape {
        Shape::Map(parts) => {
            let (names, values) = (parts.iter().map(|(name, ..)| name), parts.iter().map(write));
            quote!(__moo::derive::record([#((#names, #values?)),*]))
        }
        Shape::Tuple(parts) => {
            let values = parts.iter().map(write);
            if parts.len() == 1 {
                quote!(#(#values)*)
            } else {
                quote!(__moo::Ok(__moo::list::of([#(#values?),*])))
            }
        }
        Shape::Names(variants) => {
            let arms = variants
                .iter()
                .map(|(name, variant)| quote!(Self::#variant { .. } => __moo::ToValue::to_value(#name),));
            quote!(match *self { #(#arms)* })
        }
    };
    Ok(shape.into_body(code))
}

fn is_option(ty: &Type) -> bool {
    match ty {
        Type::Group(inner) => is_option(&inner.elem),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| last.ident == "Option"),
        _ => false,
    }
}

fn from_value(input: &DeriveInput) -> syn::Result<Body<'_>> {
    let shape = shape(input)?;
    let code = match &shape {
        Shape::Map(parts) => {
            let fields = parts.iter().map(|(name, member, field)| {
                let (ty, is_optional) = (&field.ty, is_option(&field.ty));
                quote!(#member: __moo::derive::named_field::<#ty>(__moo_value, #name, #is_optional)?,)
            });
            quote!(__moo::derive::check_record(__moo_value)?; __moo::Ok(Self { #(#fields)* }))
        }
        Shape::Tuple(parts) => {
            let count = parts.len();
            let fields = parts.iter().enumerate().map(|(index, (name, _, Field { ty, .. }))| quote!(__moo::derive::read_field::<#ty>(#name, &__moo_fields[#index])?,));
            quote!(let __moo_fields = __moo::derive::tuple_fields(__moo_value, #count)?; __moo::Ok(Self(#(#fields)*)))
        }
        Shape::Names(variants) => {
            let names = variants.iter().map(|(name, _)| name);
            let tests = variants.iter().map(|(name, variant)| quote!(if __moo::derive::is_variant(__moo_value, #name) { return __moo::Ok(Self::#variant {}); }));
            quote!(#(#tests)* __moo::Err(__moo::derive::unknown_variant(__moo_value, &[#(#names),*])))
        }
    };
    Ok(shape.into_body(code))
}
