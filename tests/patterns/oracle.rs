//! Random patterns as trees, and what they match by the plainest reading of the manual.
//!
//! It shares nothing with the runtime: it never parses, and tries every way by recursion.

use fastrand::Rng;

pub type Groups = [Option<(usize, usize)>; 10];

pub enum Node {
    Character(&'static str, fn(char) -> bool),
    Edge(&'static str, fn(Option<char>, Option<char>) -> bool),
    Copy(usize),
    Group(usize, Box<Node>),
    Then(Box<Node>, Box<Node>),
    Either(Box<Node>, Box<Node>),
    Repeat(char, Box<Node>),
}

fn is_word(character: Option<char>) -> bool {
    character.is_some_and(char::is_alphanumeric)
}

fn is_boundary(before: Option<char>, after: Option<char>) -> bool {
    before.is_none() || after.is_none() || is_word(before) != is_word(after)
}

pub struct Generator {
    pub random: Rng,
    opened: usize,
    closed: Vec<usize>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), opened: 0, closed: Vec::new() }
    }

    pub fn pattern(&mut self) -> Node {
        self.opened = 0;
        self.closed.clear();
        self.choice(2)
    }

    fn choice(&mut self, depth: usize) -> Node {
        let mut node = if self.one_in(10) {
            Node::Edge("^", |c, _| c.is_none_or(|c| c == '\n'))
        } else {
            self.piece(depth)
        };
        for _ in 0..self.random.usize(..=depth + 1) {
            node = Node::Then(node.into(), self.piece(depth).into());
        }
        if self.one_in(10) {
            node = Node::Then(node.into(), Node::Edge("$", |_, c| c.is_none_or(|c| c == '\n')).into());
        }
        if self.one_in(5) { Node::Either(node.into(), self.choice(depth).into()) } else { node }
    }

    fn piece(&mut self, depth: usize) -> Node {
        let atom = match self.random.usize(..20) {
            0 => Node::Edge("%b", is_boundary),
            1 => Node::Edge("%B", |before, after| !is_boundary(before, after)),
            2 if self.one_in(2) => Node::Edge("%<", |before, after| !is_word(before) && is_word(after)),
            2 => Node::Edge("%>", |before, after| is_word(before) && !is_word(after)),
            3..6 if !self.closed.is_empty() => {
                Node::Copy(self.closed[self.random.usize(..self.closed.len())])
            }
            6..12 if depth > 0 && self.opened < 9 => {
                self.opened += 1;
                let (number, body) = (self.opened, self.choice(depth - 1));
                self.closed.push(number);
                Node::Group(number, body.into())
            }
            _ => self.character(),
        };
        // What repeating an empty match means is a matter of definition, with cases of its own.
        let repeats = if atom.can_be_empty() { "?" } else { "**++?" };
        let repeat = repeats.chars().nth(self.random.usize(..8));
        match repeat {
            Some(repeat) => Node::Repeat(repeat, atom.into()),
            None => atom,
        }
    }

    fn character(&mut self) -> Node {
        match self.random.usize(..10) {
            0 | 1 => Node::Character("a", |c| c == 'a'),
            2 => Node::Character("b", |c| c == 'b'),
            3 => Node::Character("é", |c| c == 'é'),
            4 => Node::Character(".", |c| c != '\n'),
            5 => Node::Character("[^a]", |c| c != 'a'),
            6 => Node::Character("[ a-b]", |c| " ab".contains(c)),
            7 => Node::Character("%W", |c| !c.is_alphanumeric()),
            _ => Node::Character("%w", char::is_alphanumeric),
        }
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.random.usize(..odds) == 0
    }
}

type Rest<'a> = &'a dyn Fn(usize, Groups) -> Option<Groups>;

impl Node {
    pub fn spelling(&self) -> String {
        match self {
            Self::Character(text, _) | Self::Edge(text, _) => (*text).to_owned(),
            Self::Copy(number) => format!("%{number}"),
            Self::Group(_, body) => format!("%({}%)", body.spelling()),
            Self::Then(left, right) => left.spelling() + &right.spelling(),
            Self::Either(left, right) => format!("{}%|{}", left.spelling(), right.spelling()),
            Self::Repeat(repeat, body) => format!("{}{repeat}", body.spelling()),
        }
    }

    fn can_be_empty(&self) -> bool {
        match self {
            Self::Character(..) => false,
            Self::Edge(..) | Self::Copy(_) => true,
            Self::Group(_, body) => body.can_be_empty(),
            Self::Then(left, right) => left.can_be_empty() && right.can_be_empty(),
            Self::Either(left, right) => left.can_be_empty() || right.can_be_empty(),
            Self::Repeat(repeat, body) => *repeat != '+' || body.can_be_empty(),
        }
    }

    pub fn match_at(&self, text: &[char], start: usize) -> Option<Groups> {
        self.then(text, start, [None; 10], &|end, groups| Some(with(groups, 0, start, end)))
    }

    fn then(&self, text: &[char], at: usize, groups: Groups, rest: Rest<'_>) -> Option<Groups> {
        match self {
            Self::Character(_, test) => test(*text.get(at)?).then(|| rest(at + 1, groups))?,
            Self::Edge(_, test) => {
                test(text[..at].last().copied(), text.get(at).copied()).then(|| rest(at, groups))?
            }
            Self::Copy(number) => {
                let (start, end) = groups[*number]?;
                text[at..].starts_with(&text[start..end]).then(|| rest(at + end - start, groups))?
            }
            Self::Group(number, body) => {
                body.then(text, at, groups, &|end, groups| rest(end, with(groups, *number, at, end)))
            }
            Self::Then(left, right) => {
                left.then(text, at, groups, &|at, groups| right.then(text, at, groups, rest))
            }
            Self::Either(left, right) => {
                left.then(text, at, groups, rest).or_else(|| right.then(text, at, groups, rest))
            }
            Self::Repeat(repeat, body) => {
                let again = |at, groups| {
                    self.then(text, at, groups, rest)
                        .or_else(|| (*repeat == '+').then(|| rest(at, groups))?)
                };
                body.then(text, at, groups, if *repeat == '?' { rest } else { &again })
                    .or_else(|| (*repeat != '+').then(|| rest(at, groups))?)
            }
        }
    }
}

fn with(mut groups: Groups, number: usize, start: usize, end: usize) -> Groups {
    groups[number] = Some((start, end));
    groups
}
