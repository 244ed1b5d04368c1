//! The world programs that are about text.

pub fn scanner(n: i64) -> i64 {
    fn split(line: &str) -> Vec<String> {
        let (mut words, mut word, mut quoted) = (Vec::new(), String::new(), false);
        for character in line.chars() {
            if character == '\'' {
                quoted = !quoted;
            } else if character != ' ' || quoted {
                word.push(character);
            } else if !word.is_empty() {
                words.push(std::mem::take(&mut word));
            }
        }
        if !word.is_empty() {
            words.push(word);
        }
        words
    }
    fn vowels(text: &str) -> usize {
        text.chars().filter(|character| "aeiou".contains(character.to_ascii_lowercase())).count()
    }
    fn distance(from: &str, to: &str) -> usize {
        let mut above: Vec<usize> = (0..=to.len()).collect();
        for (i, a) in from.bytes().enumerate() {
            let mut row = Vec::with_capacity(above.len());
            row.push(i + 1);
            for (j, b) in to.bytes().enumerate() {
                row.push(
                    (above[j + 1] + 1)
                        .min(row[j] + 1)
                        .min(above[j] + usize::from(!a.eq_ignore_ascii_case(&b))),
                );
            }
            above = row;
        }
        above[to.len()]
    }
    let lines = [
        "say 'hello there' to the old wizard",
        "put 12 gold coins in 'the oak chest'",
        "whisper 'meet me at 9' to Alice",
        "look",
    ];
    let score = |i: usize| {
        let words = split(lines[i % 4]);
        words.len() + vowels(lines[i % 4]) + distance(&words[0], &words[words.len() - 1])
    };
    (1..=n as usize).map(score).sum::<usize>() as i64
}

/// The standard library has no patterns, so this takes the lines apart with `str`'s methods.
pub fn logs(n: i64) -> i64 {
    fn payment(line: &str) -> Option<i64> {
        let is_name = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphabetic());
        let (payer, rest) = line.split_once(" pays ")?;
        let (amount, payee) = rest.split_once(" coins to ")?;
        let amount: i64 = amount.parse().ok()?;
        (is_name(payer) && is_name(payee)).then_some(amount + payee.len() as i64)
    }
    fn port(line: &str) -> Option<i64> {
        let (_, rest) = line.split_once("port ")?;
        rest.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
    }
    fn score(line: &str) -> i64 {
        payment(line)
            .or_else(|| port(line))
            .unwrap_or_else(|| 1 + i64::from(line.contains([',', '.', '!', '?'])))
    }
    let lines = [
        "Alice pays 120 coins to Bob",
        "connected: guest from port 7777",
        "the wind howls through the trees",
        "Mallory pays 7 coins to Trent",
        "Bob says, hello",
    ];
    (1..=n as usize).map(|i| score(lines[i % 5])).sum()
}

pub fn report(n: i64) -> i64 {
    fn english(things: &[&str]) -> String {
        match things {
            [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
            _ => things.concat(),
        }
    }
    let goods = ["lamp", "coil of rope", "sword", "loaf of rye bread", "map"];
    let mut total = 0;
    for i in 1..=n as usize {
        let mut lines: Vec<String> =
            goods.iter().zip(1..).map(|(name, j)| format!("{name:.<20}{} coins", i * j % 1000)).collect();
        let message = "%n lays out %t on the counter.".replace("%n", &format!("Trader {i}"));
        lines.push(message.replace("%t", &english(&goods[..=i % 5])));
        let page = lines.join("|") + "|";
        total += page.len() + page.find("counter").map_or(0, |at| at + 1);
    }
    total as i64
}
