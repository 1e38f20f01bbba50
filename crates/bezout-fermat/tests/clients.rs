//! The program through pipes, turn by turn, as Kira and FIRE drive it. A missing line would be a hang for them.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

const MARK: &str = "123456789101112131415";

struct Client {
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Client {
    fn start(environment: &[(&str, &str)]) -> Self {
        let mut child = Command::new(env!("CARGO_BIN_EXE_bezout-fermat"))
            .envs(environment.iter().copied())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        Self {
            input: child.stdin.take().unwrap(),
            output: BufReader::new(child.stdout.take().unwrap()),
            child,
        }
    }

    fn fire(variables: &[&str]) -> Self {
        let mut client = Self::start(&[]);
        client.send("&d\n0\n&(M=' ')");
        client.wait_for("> Prompt");
        client.wait_for("Elapsed");
        let declarations = variables.iter().map(|name| format!("&(J={name})"));
        for command in ["&(t=0)", "&U", "&(_s=0)"]
            .map(String::from)
            .into_iter()
            .chain(declarations)
            .chain(["&(_t=0)", "&(_o=16)"].map(String::from))
        {
            client.send(&command);
            client.wait_for("0");
        }
        client
    }

    fn kira(variables: &[&str], environment: &[(&str, &str)]) -> Self {
        let mut client = Self::start(environment);
        for (command, awaited) in [
            ("&d\n0", "0"),
            ("&(_t=0)", "0"),
            ("&(M=' ')", "> Prompt"),
            ("", "Elapsed"),
            ("&(t=0)", "0"),
            ("&U", "0"),
            ("&(_s=0)", "0"),
            ("&(_o=12)", "0"),
            ("a:=1", "1"),
            ("@a", "0"),
        ] {
            if !command.is_empty() {
                client.send(command);
            }
            client.wait_for(awaited);
        }
        variables.iter().for_each(|name| assert_eq!(client.ask(&format!("&(J={name})")), "0"));
        client
    }

    fn send(&mut self, text: &str) {
        self.input.write_all(format!("{text}\n").as_bytes()).unwrap();
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        assert!(self.output.read_line(&mut line).unwrap() > 0 && line.len() <= 1001, "{line}");
        line.trim().to_owned()
    }

    fn wait_for(&mut self, start: &str) {
        while !self.line().starts_with(start) {}
        self.line();
    }

    /// The next lines that are not empty, joined.
    fn block(&mut self) -> String {
        let lines = std::iter::repeat_with(|| self.line()).skip_while(String::is_empty);
        lines.take_while(|line| !line.is_empty()).collect()
    }

    fn ask(&mut self, request: &str) -> String {
        self.send(request);
        self.block()
    }

    /// The first block of an error, after Kira's recovery from it.
    fn fault(&mut self, request: &str) -> String {
        let cause = self.ask(request);
        assert!(cause.starts_with("***") && self.block().starts_with("*** Error occurred"), "{cause}");
        self.send(MARK);
        self.wait_for(MARK);
        cause
    }

    /// What is left of the output, and the exit status.
    fn finish(mut self) -> (String, Option<i32>) {
        drop(self.input);
        let mut rest = String::new();
        self.output.read_to_string(&mut rest).unwrap();
        (rest, self.child.wait().unwrap().code())
    }
}

#[test]
fn values_have_fermats_format() {
    let mut fire = Client::fire(&["d", "s", "t"]);
    for (request, reply) in [
        ("(d+s+t+1)^2", "t^2+(2*s+2*d+2)*t+s^2+(2*d+2)*s+d^2+2*d+1"),
        ("(d+1)/(1-s)", "(-d-1)/(s-1)"),
        ("4*d/6/s;", "(2*d)/(3*s)"),
        ("d/-s", "-d/s"),
        ("1/d/s", "1/((d)*s)"),
        ("(d+1)*s*t^2-d*t", "((d+1)*s)*t^2+(-d)*t"),
        ("d+-d", "0"),
        ("0^0", "1"),
        ("-d^2*d^-1", "-d"),
        ("2^3^2", "512"),
        ("1/d^2", "1/d^2"),
        ("-6/4", "-3/2"),
        ("2^64*t-2^63", "18446744073709551616*t-9223372036854775808"),
        ("-7|3", "2"),
        ("(8*d/9)|5", "(3*d)/4"),
        ("Numer(d/s+1)*Denom(1/t)", "(s+d)*t"),
    ] {
        assert_eq!(fire.ask(request), reply, "{request}");
    }
    let long = fire.ask("(d+s+t+1)^20");
    assert!(long.len() > 10_000);
    assert_eq!(fire.ask(&format!("({long})/(d+s+t+1)^19")), "t+s+d+1");
    fire.send("&q");
    assert_eq!(fire.finish(), ("\n bye\n".to_owned(), Some(0)));
}

#[test]
fn a_product_needs_no_sign() {
    let mut fire = Client::fire(&["e", "s"]);
    for (request, reply) in [
        ("-1(1)", "-1"),
        ("-(101)^2(1)", "-10201"),
        ("1/2(3)", "3/2"),
        ("2^2(3)", "12"),
        ("1/2s", "s/2"),
        ("2e+1", "2*e+1"),
        ("s(e)2 (s)s^2", "(2*e)*s^4"),
        ("1.5s+.25", "(6*s+1)/4"),
        ("3(4)Denom(1.5)|7", "3"),
    ] {
        assert_eq!(fire.ask(request), reply, "{request}");
    }
}

#[test]
fn a_variable_may_have_the_name_of_a_function() {
    let mut kira = Client::kira(&["ln", "Exp", "rat"], &[]);
    assert_eq!(kira.ask("ln(ln+1)/ln^2+0rat(Exp)"), "(ln+1)/ln");
    assert_eq!([kira.ask("sin:=ln^2"), kira.ask("&(J=-Exp)"), kira.ask("Numer(sin)")], ["ln^2", "0", "ln^2"]);
    assert_eq!(kira.ask("@sin"), "0");
    assert!(kira.fault("sin").contains("sin is not known"));
}

#[test]
fn a_variable_that_is_refused_does_not_leave_fire_waiting() {
    let mut fire = Client::start(&[]);
    fire.send("&(M=' ')\n&(J=a$b)\n&q");
    assert_eq!(fire.finish().1, Some(1));
}

#[test]
fn an_error_ends_the_process_of_fire() {
    let mut fire = Client::fire(&["d"]);
    fire.send("1/(d-d)");
    assert_eq!(fire.finish(), (String::new(), Some(1)));
}

#[test]
fn kira_turns_a_variable_into_a_number_and_back() {
    let mut kira = Client::kira(&["d", "s"], &[]);
    assert_eq!([kira.ask("&(J=-d)"), kira.ask("d:=17"), kira.ask("s/(d+1)")], ["0", "17", "s/18"]);
    assert!(kira.fault("s/(d-17)").contains("can't divide by 0"));
    assert_eq!([kira.ask("@(d)"), kira.ask("&(J=d)"), kira.ask("s+d")], ["0", "0", "d+s"]);
    assert_eq!([kira.ask("&(p=101)"), kira.ask("100*s/(2*d+4)")], ["0", "(50*s)/(d+2)"]);
    assert!(kira.ask("1/101").contains("can't divide by 0"));
    assert_eq!(kira.finish().1, Some(0));
}

#[test]
fn division_by_zero_reads_as_in_fermat() {
    let mut kira = Client::kira(&[], &[]);
    kira.send("1/0");
    assert_eq!(
        kira.finish().0,
        "\n*** Inappropriate symbol: /\n can't divide by 0.\n\n*** Error occurred at this point:\n1/0; \n\n\n"
    );
}

#[test]
fn bad_input_gets_an_error_and_the_process_lives_on() {
    let mut kira = Client::kira(&["d"], &[]);
    let deep = format!("Numer({}d{})", "(".repeat(100_000), ")".repeat(100_000));
    for (request, cause) in [
        ("d+z", "z is not known"),
        ("2 3", "out of place"),
        ("d 2", "out of place"),
        ("(d", "never closed"),
        ("d*", "line ends"),
        ("d\0é", "out of place"),
        ("d^d", "exponent"),
        ("&(p=100)", "prime"),
        ("&(J=1)", "no name"),
        ("&?", "not known"),
        ("d:=1", "taken"),
        ("(d+1)^4000000000", "limit"),
        ("9^99999999999", "limit"),
        (&deep, "limit"),
    ] {
        let fault = kira.fault(request);
        assert!(fault.contains(cause), "{fault}");
    }
    assert_eq!(kira.ask(&deep[5..]), "d");
}

#[test]
fn a_line_may_have_a_hundred_megabytes() {
    let term = format!("{}d+", " ".repeat(998));
    assert_eq!(Client::kira(&["d"], &[]).ask(&(term.repeat(100_000) + "1")), "100000*d+1");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let Client { mut child, mut input, output } = Client::fire(&["d"]);
    drop(output);
    input.write_all(b"d+1\n").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn options_come_from_the_environment() {
    let log = format!("{}/fermat-{}.log", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    let mut kira = Client::kira(&["d"], &[("BEZOUT_FERMAT_LOG", &log), ("BEZOUT_FERMAT_THREADS", "2")]);
    kira.fault("d/0");
    let entries = std::fs::read_to_string(&log).unwrap();
    std::fs::remove_file(&log).unwrap();
    assert!(entries.contains("d/0\n") && entries.contains("can't divide by 0"));
    assert_eq!(Client::start(&[("BEZOUT_FERMAT_THREADS", "many")]).finish(), (String::new(), Some(2)));
}
