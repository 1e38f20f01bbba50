//! What other systems print is read as they mean it, or else not in silence.

use crate::{answer, run, words};

#[test]
fn the_output_of_other_systems_is_read_as_they_mean_it() {
    for (command, expected) in [
        // PARI
        ("expand|x^2 + 1.0000000000000000000000000000000000000 E-5*x + 1.5000 E3", "x^2 + 1/100000*x + 1500"),
        ("gcd|Mod(1, 7)*x^2 + Mod(6, 7)|Mod(1, 7)*x + Mod(6, 7)", "x + 6"),
        ("expand|(Mod(a, a^2 - 2)*x + Mod(1, a^2 - 2))^2", "2*x^2 + 2*x*a + 1"),
        ("expand|Mod(Mod(1, 3)*a, Mod(1, 3)*a^2 + Mod(1, 3))^2", "2"),
        // Mathematica
        ("expand|Rational[1,2]*x + 1.5`20*^-3 + 2*^3", "1/2*x + 4000003/2000"),
        ("expand|Plus[-1, Times[3, Power[x, 2], y], x]", "3*x^2*y + x - 1"),
        ("expand|Complex[0,1]^2 + Complex[1,2]*x", "2*x*sqrt(-1) + x - 1"),
        ("series|expand|E^x - ArcTan[x] + O[x]^3", "1/2*x^2 + 1 + O(x^3)"),
        // Julia
        ("expand|1//2*x^2 - 3//4 + x/1//2", "1/2*x^2 + 2*x - 3/4"),
        ("series|inv|1 - t + 𝒪(t⁴)", "t^3 + t^2 + t + 1 + O(t^4)"),
        // SymPy
        ("gcd|Poly(2*x**2 - 2, x, domain='ZZ')|Poly(2*x - 2, x, domain='ZZ')", "2*x - 2"),
        ("gcd|Poly(2*x**2 - 2, x, domain='QQ')|2*x - 2", "x - 1"),
        ("expand|Poly(x**2 + y, y, x, domain='ZZ')", "y + x^2"),
        ("expand|Poly(x**2 - 2, x, modulus=5)", "x^2 + 3"),
        ("roots|Poly(x**2 + 1, x, domain='QQ_I')", "[[-I, 1], [I, 1]]"),
        ("roots|Poly(x**2 - 3, x, domain='QQ<sqrt(2) + sqrt(3)>')", "[[-sqrt(3), 1], [sqrt(3), 1]]"),
        ("expand|(x - 2**(1/3))*(x^2 + 2**(1/3)*x + 2**(2/3))", "x^3 - 2"),
        ("expand|sqrt(2)*2**(1/4)*8**(1/12) + 4**(1/3)*2**(1/3) + 9**(-1/2)", "13/3"),
        ("expand|(1 + sqrt(2))**(3/2)/sqrt(1 + sqrt(2))", "sqrt(2) + 1"),
        ("expand|CRootOf(x**3 - x - 1, 1)**3", "RootOf(x^3 - x - 1, 1) + 1"),
        (r"expand|\sqrt[3]{2}^{4} a_{1} y + 1.0 \cdot 10^{-2}", "2*a_1*y*(2^(1/3)) + 1/100"),
        (
            r"expand|\mathrm{RootOf}(z^{3} - 2) + \mathrm{RootOf}(z^{2} - 3)",
            "RootOf(z^3 - 2) + RootOf(z^2 - 3)",
        ),
        ("cancel|Poly(x + 1/2, x, domain='QQ')", "numerator = 2*x + 1\ndenominator = 2"),
        // FORM
        (
            "cancel|   F =\n      x^-2*rat(1,1) + y*rat(x,9*y\n       + 9)\n      ;",
            "numerator = x^3*y + 9*y + 9\ndenominator = 9*x^2*y + 9*x^2",
        ),
        // GiNaC and Maxima
        ("series|expand|1+1*x+1/2*x^2+Order(x^3)", "1/2*x^2 + x + 1 + O(x^3)"),
        ("series|expand|2*%e^-x|-n|2", "-2*x + 2 + O(x^2)"),
        ("gcd|x^2 + 1|x - sqrt(-1)|--field|I", "x - I"),
    ] {
        let outcome = run(&words(command), b"");
        assert_eq!((&*outcome.stdout, &*outcome.stderr), (expected, ""), "{command}");
    }
}

#[test]
fn what_would_be_misread_is_refused_with_its_cause() {
    for (command, cause) in [
        ("gcd|$.1^2 - 1|$.1 - 1", "Magma"),
        ("expand|x + $.2*$.1", "Magma"),
        ("expand|Binomial[5,2]*x", "Binomial"),
        ("expand|1 + 3 #1^2 &", "pure function"),
        (r"expand|\epsilon - \varepsilon", "one variable"),
        (r"gcd|\phi|\varphi", "one variable"),
        ("expand|a_{n+1}", "index"),
        (r"expand|\operatorname{erf}{\left(x \right)}", "erf"),
        ("expand|x*b + 1|--field|b", "minimal polynomial"),
        ("expand|Mod(1, 7)*x + Mod(1, 5)", "moduli"),
        ("expand|Mod(1, 7)*x|--mod|5", "moduli"),
        ("expand|CRootOf(x**3 - x - 1, 0) - CRootOf(x**3 - x - 1, 1)", "reducible"),
        ("expand|(-8)**(1/3)", "root"),
        ("cancel|x + 1 // comment", "comment"),
        ("expand|   2\n- x  + 1", "two dimensions"),
        ("expand|x\n-\n2", "two dimensions"),
        ("expand|-3*y \n-----\n  7  ", "two dimensions"),
        ("series|expand|1 + 3*7 + O(7^3)", "p-adic"),
        ("series|expand|1+(-1+x)+Order((-1+x)^2)", "about 0"),
        ("expand|%i*x", "sqrt(-1)"),
    ] {
        let outcome = run(&words(command), b"");
        assert!(outcome.status == 2 && outcome.stderr.contains(cause), "{command}: {}", outcome.stderr);
    }
}

#[test]
fn what_has_two_meanings_gets_a_warning() {
    for (text, doubt) in [
        ("x2-1", "for a power"),
        ("(a+1)*x2+2*y3", "for a power"),
        ("3xyz-1", "for a product"),
        ("2e2+a", "one number"),
        ("3 i x^{3}", "imaginary unit"),
        ("a_0 + a_1x", "after the index"),
        ("1.5b-3*x", "power of ten"),
        ("Zeta[3]*x", "not as a function"),
        ("E*x + oo", "not the number"),
    ] {
        let outcome = run(&["expand", text], b"");
        assert!(outcome.status == 0 && outcome.stderr.contains(doubt), "{text}: {}", outcome.stderr);
    }
    for command in ["expand|x2^2 - 1", "expand|x2*x3", "expand|x2-1|--vars|x2", r"expand|$.5 \varphi$"] {
        assert_eq!(run(&words(command), b"").stderr, "", "{command}");
    }
}

#[test]
fn every_format_reads_back_over_every_kind_of_ring() {
    let rings = [
        "--over|Q",
        "--mod|101",
        "--mod|2^89-1",
        "--field|I",
        "--field|E^2 - 3|--field|β_1^2 - E",
        "--mod|101|--field|N^2 - 2",
        "--mod|2^89-1|--field|a^2 + 1",
    ];
    let cases = rings.iter().map(|ring| ("(gamma/2 - I*E + N*β_1 + a)^3", *ring)).chain([
        ("(x + sqrt(1 + sqrt(2)) + sqrt(-1/3))^2", "--vars|x"),
        ("x*RootOf(z^3 - 2) + RootOf(z^2 - 3)", "--vars|x"),
        ("x*RootOf(S^3 - sqrt(2)*S - 1/3)^2", "--vars|x"),
        ("x*RootOf(z^3 - z - 1, 2) + (2/3)^(2/3)", "--vars|x"),
        ("x*sqrt(1 + I)", "--field|I"),
    ]);
    for (text, ring) in cases {
        let expand =
            |text: &str, format| answer(&[&["expand", text, "--format", format], &words(ring)[..]].concat());
        for format in ["text", "python", "mathematica", "latex"] {
            let printed = expand(text, format);
            assert_eq!(expand(&format!("({text}) - ({printed})"), "text"), "0", "{printed}");
        }
    }
}

#[test]
fn names_and_nested_roots_are_translated() {
    let printed = |format| answer(&["expand", "E*sqrt(1 + sqrt(2)) + RootOf(z^3 - 2)", "--format", format]);
    assert_eq!(printed("python"), "Symbol('E')*sqrt(1 + sqrt(2)) + RootOf(z**3 - 2, 0)");
    assert_eq!(printed("mathematica"), "Global`E*Sqrt[1 + Sqrt[2]] + RootOf[z^3 - 2]");
    assert_eq!(printed("latex"), r"E \sqrt{1 + \sqrt{2}} + \mathrm{RootOf}(z^{3} - 2)");
    assert_eq!(answer(&["expand", "I*x", "--field", "I", "--format", "python"]), "x*I");
}
