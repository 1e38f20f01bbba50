//! Values that cross from other software, the smallest sizes, and the limits on memory.

use crate::{answer, run, words};

#[test]
fn each_root_keeps_its_own_value() {
    for (line, wanted) in [
        ("expand|sqrt(2) + CRootOf(x**2 - 2, 0)", "0"),
        ("expand|RootOf(z^2 - 2) + sqrt(2)", "0"),
        ("expand|sqrt(2) + CRootOf(x**2 - 2, 1)", "2*sqrt(2)"),
        ("expand|sqrt(-1)*CRootOf(x**2 + 1, 0)", "1"),
        ("expand|2^(1/3) - CRootOf(x**3 - 2, 0)", "0"),
        ("expand|2^(1/4) - CRootOf(x**4 - 2, 1)", "0"),
        ("expand|sqrt(1 + sqrt(2)) + RootOf(z^2 - 1 - sqrt(2), 0)", "0"),
        ("gcd|x - sqrt(2)|x - CRootOf(z**2 - 2, 0)", "1"),
        ("expand|Poly(x + I**2 + sqrt(2), x, domain='QQ<sqrt(2) - I>')", "x + sqrt(2) - 1"),
        (
            "factor|Poly(x**2 - 5, x, domain='QQ<1/2 + sqrt(5)/2>')|--expression",
            "(x - sqrt(5))*(x + sqrt(5))",
        ),
        ("series|expand|1 + x|-n|3|--field|x^2 + 1", "x + 1 + O(y^3)"),
        ("integral|x|--field|x^2 + 1", "y*x"),
        ("series|expand|sqrt(6 + x) + sqrt(-2)*sqrt(-3)|-n|1", "O(x^1)"),
        ("series|expand|sqrt(3 - 2*sqrt(2) + x)|-n|1", "sqrt(2) - 1 + O(x^1)"),
        ("series|expand|sqrt(11 - 6*sqrt(2) + x)|-n|1", "-sqrt(2) + 3 + O(x^1)"),
        ("series|expand|sqrt(-3 - 4*sqrt(-1) + x)|-n|1", "-2*sqrt(-1) + 1 + O(x^1)"),
    ] {
        assert_eq!(answer(&words(line)), wanted, "{line}");
    }
}

#[test]
fn what_would_lose_its_meaning_is_refused() {
    for (line, cause) in [
        ("expand|2^(1/4) - CRootOf(x**4 - 2, 0)", "reducible"),
        ("expand|RootOf(z^2 - 2, 2)", "index 2"),
        ("expand|Poly(x + sqrt(2)*I, x, domain='QQ<sqrt(2)*I>')", "product"),
        ("expand|x + I|--field|sqrt(2)*I", "real number"),
        ("series|expand|sqrt(RootOf(z^3 - 2, 1)^2 + x)|-n|1", "principal"),
        ("expand|a$b - a*b", "`$`"),
        ("expand|a$ - a", "`$`"),
        ("expand|a$1 - a$2", "`$`"),
        ("cancel|$x/($x + x)", "`$`"),
        ("expand|$x - x", "`$`"),
    ] {
        let outcome = run(&words(line), b"");
        assert!(outcome.status == 2 && outcome.stderr.contains(cause), "{line}: {}", outcome.stderr);
    }
    for text in ["$x + 1$", "$$ f(x) = x + 1 $$", "$x$ + $1$;", "x + 1$"] {
        assert_eq!(answer(&["expand", text]), "x + 1");
    }
    assert!(run(&["expand", "1 + x$"], b"").stderr.contains("`$`"));
}

#[test]
fn a_short_option_takes_any_value_after_an_equals_sign() {
    assert_eq!(answer(&words("series|pow|1 + x|-k=3/2|-n=1+1")), "3/2*x + 1 + O(x^2)");
    assert_eq!(answer(&words("series|pow|1 + x|-k=-1/2|-n2|-o=-")), "-1/2*x + 1 + O(x^2)");
}

const RINGS: [&str; 10] = [
    "--over|Z",
    "--over|Q",
    "--mod|2",
    "--mod|6",
    "--mod|998244353",
    "--mod|2^127-1",
    "--mod|2^64",
    "--field|a^2-2",
    "--mod|2|--field|a^2+a+1",
    "--mod|2^127-1|--field|a^2+1",
];

/// The replies of a batch to these jobs on every ring, none of which may be a fault.
fn sweep(jobs: &[String]) -> Vec<serde_json::Value> {
    let jobs =
        Vec::from_iter(RINGS.iter().flat_map(|ring| jobs.iter().map(move |job| format!("{job}|{ring}"))));
    let folder = tempfile::tempdir().unwrap();
    let lines = jobs.iter().map(|job| serde_json::json!({"args": words(job)}).to_string() + "\n");
    std::fs::write(folder.path().join("jobs"), String::from_iter(lines)).unwrap();
    let input = std::fs::File::open(folder.path().join("jobs")).unwrap();
    let output = crate::bezout().args(["batch", "--threads", "1"]).stdin(input).output().unwrap();
    let replies = Vec::from_iter(str::from_utf8(&output.stdout).unwrap().lines());
    let faults =
        Vec::from_iter(jobs.iter().zip(&replies).filter(|(_, reply)| reply.contains("internal fault")));
    assert!(replies.len() == jobs.len() && faults.is_empty(), "{:?}", &faults[..faults.len().min(9)]);
    replies.into_iter().map(|reply| serde_json::from_str(reply).unwrap()).collect()
}

#[test]
fn every_command_takes_the_smallest_input_on_every_ring() {
    let polynomials = ["0", "1", "2", "x", "2x+1", "x^2", "x^2+x+1", "x*y", "x*y+y+1"];
    let lists = ["[]", "[0]", "[1]", "[0,0]", "[0,1]", "[1,2]"];
    let mut jobs = Vec::new();
    for f in polynomials {
        let unary =
            "expand content squarefree factor roots irreducible eisenstein real-roots complex-roots cancel";
        jobs.extend(unary.split(' ').map(|command| format!("{command}|{f}")));
        jobs.extend(
            ["derivative", "integral", "discriminant"].map(|command| format!("{command}|{f}|--var|x")),
        );
        jobs.extend(lists.map(|list| format!("eval|{f}|--at|{list}")));
        for n in 0..3 {
            jobs.push(format!("shift|{f}|{n}|--var|x"));
            jobs.extend((0..3).map(|ratio| format!("eval|{f}|--geometric|{ratio}|-n|{n}")));
            jobs.extend((0..2).map(|start| format!("series|solve|y-({f})|--start|{start}|-n|{n}")));
        }
        for g in polynomials {
            let binary = ["mul", "divrem", "lcm", "xgcd", "gcd|--cofactors", "approx-gcd"];
            jobs.extend(binary.map(|command| format!("{command}|{f}|{g}")));
            let eliminations = ["resultant", "resultant|--cofactors", "sylvester", "subresultants"];
            jobs.extend(eliminations.map(|command| format!("{command}|{f}|{g}|--var|x")));
            jobs.extend([format!("cancel|({f})/({g})|--factored"), format!("apart|({f})/({g})|--var|x")]);
        }
    }
    for xs in lists {
        jobs.extend(lists.map(|ys| format!("interpolate|{xs}|{ys}")));
        jobs.extend((0..3).map(|term| format!("recurrence|{xs}|--term|{term}")));
    }
    let answered = sweep(&jobs).iter().filter(|reply| reply.get("error").is_none()).count();
    assert!(2 * answered > jobs.len() * RINGS.len(), "{answered}");
}

#[test]
fn a_short_series_is_the_start_of_a_longer_one() {
    let operands = [
        "0",
        "1",
        "x",
        "1+x",
        "x^2",
        "x+x^2",
        "O(1)",
        "1+O(x)",
        "x+O(x^2)",
        "sin(x)",
        "cos(x)-1",
        "exp(x)-1-x",
    ];
    let mut calls = Vec::new();
    for f in operands {
        calls.extend(["inv", "log", "exp", "sqrt", "revert"].map(|function| format!("{function}|{f}")));
        calls.extend(["0", "1", "2", "-1", "1/2"].map(|k| format!("pow|{f}|-k={k}")));
        calls.extend(
            ["tan", "cot", "asin", "atanh", "sec"].map(|function| format!("expand|x*{function}({f})")),
        );
        calls.extend(
            operands.iter().flat_map(|g| [format!("compose|{f}|{g}"), format!("expand|({f})/({g})")]),
        );
    }
    let jobs =
        calls.iter().flat_map(|call| [0, 1, 2, 4].map(|n| format!("series|{call}|-n|{n}|--format|coeffs")));
    let mut compared = 0;
    for (replies, call) in sweep(&Vec::from_iter(jobs)).chunks(4).zip(calls.iter().cycle()) {
        let terms = |reply: &serde_json::Value, n: usize| {
            let list =
                reply["result"].as_str()?.trim_matches(['[', ']']).split(", ").filter(|c| !c.is_empty());
            Some(Vec::from_iter(list.chain(["0"; 4]).take(n).map(str::to_owned)))
        };
        for n in (0..3).filter(|&n| terms(&replies[3], n).is_some()) {
            assert_eq!(terms(&replies[n], n), terms(&replies[3], n), "{call} to {n} terms: {}", replies[n]);
            compared += 1;
        }
    }
    assert!(compared > 3000, "{compared}");
}

#[test]
fn what_a_job_holds_counts_against_the_memory_limit() {
    let general = Vec::from_iter((0..=14).map(|i| format!("a{i}*x^{i}"))).join("+");
    for job in [format!("discriminant|{general}|--var|x"), "apart|1/(x^(10^18)*(x+1))".to_owned()] {
        let job = format!("{job}|--max-memory|2M");
        let outcome = run(&words(&job), b"");
        assert!(outcome.status == 3 && outcome.stderr.contains("--max-memory"), "{}", outcome.stderr);
        let jobs =
            format!("{}\n{}", serde_json::json!({"args": words(&job)}), r#"{"args": ["expand", "(x+1)^2"]}"#);
        let replies = run(&["batch"], jobs.as_bytes()).stdout;
        assert!(replies.contains("--max-memory") && replies.contains("x^2 + 2*x + 1"), "{replies}");
    }
}

#[test]
fn many_variables_and_huge_exponents_take_little_memory() {
    let sum = Vec::from_iter((0..1000).map(|i| format!("x{i}"))).join(" + ");
    let factors = answer(&["factor", &format!("({sum})*(x1-x2+1)"), "--expression", "--max-memory", "32M"]);
    assert_eq!(factors, format!("(x1 - x2 + 1)*({sum})"));
    for ring in ["--over|Z", "--mod|2", "--mod|2^61-1", "--field|a^2-2"] {
        let job = format!("gcd|(x^(10^18)+y+x)^2|(x^(10^18)+y+x)*(x+y)|--max-memory|16M|{ring}");
        assert_eq!(answer(&words(&job)), "x^1000000000000000000 + x + y");
    }
}
