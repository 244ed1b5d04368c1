use moo_runtime::moo_scope;

fn main() {
    moo_scope! { let _ = moo!< 1 + ; }
}
