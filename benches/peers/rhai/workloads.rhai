fn logic(n) {
    let seed = 1;
    let total = 0;
    for i in 0..n {
        seed = (seed * 75 + 74) % 65537;
        let a = seed % 4;
        let b = seed % 3;
        let c = seed % 7;
        total += if a != 0 && b != 0 { b } else { c };
        total += if a == 0 || (b > 1 && c != 0) { 2 } else { 1 };
    }
    total
}

fn collatz(n) {
    let longest = 0;
    for start in 1..=n {
        let x = start;
        let steps = 0;
        while x != 1 {
            x = if x % 2 != 0 { 3 * x + 1 } else { x / 2 };
            steps += 1;
        }
        longest = max(longest, steps);
    }
    longest
}

fn mandelbrot(n) {
    let inside = 0;
    for row in 1..=n {
        for column in 1..=n {
            let cx = 3.0 * column.to_float() / n.to_float() - 2.0;
            let cy = 2.0 * row.to_float() / n.to_float() - 1.0;
            let x = 0.0;
            let y = 0.0;
            let k = 0;
            while k < 50 && x * x + y * y <= 4.0 {
                let t = x * x - y * y + cx;
                y = 2.0 * x * y + cy;
                x = t;
                k += 1;
            }
            if k == 50 { inside += 1; }
        }
    }
    inside
}

fn sieve(n) {
    let found = 0;
    for round in 0..20 {
        let prime = [];
        for i in 0..=n { prime.push(i > 1); }
        found = 0;
        for i in 2..=n {
            if prime[i] {
                found += 1;
                let j = i * i;
                while j <= n {
                    prime[j] = false;
                    j += i;
                }
            }
        }
    }
    found
}

fn sort(n) {
    let seed = 1;
    let items = [];
    for i in 0..n {
        seed = (seed * 75 + 74) % 65537;
        items.push(seed);
    }
    for i in 1..n {
        let item = items[i];
        let j = i;
        while j > 0 && items[j - 1] > item {
            items[j] = items[j - 1];
            j -= 1;
        }
        items[j] = item;
    }
    items[0] + items[n / 2 - 1] + items[n - 1]
}

fn words(n) {
    let total = 0;
    for i in 1..=n {
        let words = `put the ${i} Brass lamps in the old wooden chest `.split();
        let line = "";
        for word in words {
            if word.to_lower() !in ["the", "a", "an"] {
                if line != "" { line += "-"; }
                line += word;
            }
        }
        total += line.len() + words.index_of(|word| word.to_lower() == "brass") + 1;
    }
    total
}

fn records(n) {
    let rows = [["sword", 12, 3], ["", 5], ["torch", 9, 0], ["coin", "many", 2], ["rope", 0, 4, 7]];
    let total = 0;
    for i in 1..=n {
        let row = rows[i % 5];
        let count = row.get(2) ?? 1;
        let each = if type_of(row[1]) == "i64" && count != 0 { row[1] / count } else { -1 };
        let name = if row[0] != "" { row[0] } else { "thing" };
        total += name.len() + (if each != 0 { each } else { 10 }) + max(row.len() - 3, 0);
    }
    total
}

fn fib(n) {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

fn tally(n) {
    let vocabulary = ["north", "south", "lamp", "Lamp", "take", "drop", "sword", "the", "THE", "wizard"];
    let counts = #{};
    let seed = 1;
    for i in 0..n {
        seed = (seed * 75 + 74) % 65537;
        let word = `${vocabulary[seed % 10]}${seed % 13}`.to_lower();
        counts[word] = (counts[word] ?? 0) + 1;
    }
    let most = 0;
    for count in counts.values() { most = max(most, count); }
    counts.len() * most
}
