use moo_runtime::hypermath;

fn main() {
    let (list, text) = (vec![1], "");
    hypermath!(1 != 2);
    hypermath!(nil or);
    hypermath!(1 + 2);
    hypermath!(text.len());
    hypermath!(list or 1);
}
