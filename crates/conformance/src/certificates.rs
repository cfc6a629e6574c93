//! What every tool with certificates promises of them.

use std::fs::File;

use crate::{Run, Sandbox, Value, json};

const SOLVE: &str = "solve in.csv -o out.json --certificate proof.json";
const VERIFY: &str = "verify in.csv out.json --certificate proof.json";

impl Sandbox {
    /// Whether the tool offers `--certificate`.
    pub fn has_certificates(&self) -> bool {
        self.run("verify --help").stdout.contains("--certificate")
    }

    /// Solves `in.csv` into `out.json` with further `flags`, and asserts that a certificate proves any bound.
    pub fn certify(&self, flags: &str) -> Run {
        let run = self.run(&format!("{SOLVE} {flags}"));
        let file = self.json("out.json");
        if file["status"] == "infeasible" || file["bound"].is_number() {
            let status = if file["status"] == "unknown" { 4 } else { 0 };
            assert!(!run.stderr.contains("no certificate"), "{run}");
            assert!(self.run(VERIFY).ends_with(status).stdout.contains("checked"));
        }
        run
    }
}

/// A tool with certificates, and the flags of `generate` for an instance whose proof has a split.
pub struct Certificates<'a> {
    /// The path of the binary.
    pub binary: &'a str,
    /// Those flags, without a seed.
    pub generate: &'a str,
}

impl Certificates<'_> {
    fn generate(&self, sandbox: &Sandbox, seed: u32) {
        sandbox.run(&format!("generate {} --seed {seed} -o in.csv", self.generate)).ends_with(0);
    }

    /// A solved instance, and its certificate with the place of its first split.
    fn solved(&self) -> (Sandbox, Value, usize) {
        let sandbox = Sandbox::new(self.binary);
        for seed in 0..30 {
            self.generate(&sandbox, seed);
            sandbox.certify("--threads 1").ends_with(0);
            let proof = sandbox.json("proof.json");
            let steps = proof["steps"].as_array().unwrap();
            if let Some(split) = steps.iter().position(|step| step.to_string().contains("split_")) {
                return (sandbox, proof, split);
            }
        }
        panic!("no proof has a split");
    }

    /// Each way to spoil a certificate, or to use it for something else, is seen.
    pub fn rejects_false_proofs(&self) {
        let (sandbox, proof, split) = self.solved();
        assert!(sandbox.run(VERIFY).stdout.contains("the bound is checked too"));
        let rejects = |change: &dyn Fn(&mut Value), message: &str| {
            let mut changed = proof.clone();
            change(&mut changed);
            sandbox.write("proof.json", changed.to_string()).run(VERIFY).fails_with(1, message);
        };
        let last = proof["steps"].as_array().unwrap().len() - 1;
        let least = proof["claim"]["at_least"].as_u64().unwrap();
        let spoil = |proof: &mut Value| {
            let edges = proof["steps"][last]["close"]["edges"].as_array_mut().unwrap();
            edges[0][2] = json!(1i64 << 40);
            edges.push(json!([edges[1][1], edges[1][0], i64::MIN]));
        };
        rejects(&spoil, "its bound does not reach the claim");
        let remove =
            |proof: &mut Value, step| _ = proof["steps"].as_array_mut().unwrap().remove(step);
        rejects(&|proof| remove(proof, last), "before every case is closed");
        rejects(&|proof| remove(proof, split), "fails");
        rejects(&|proof| proof["claim"]["at_least"] = json!(least + 1), "does not reach the claim");
        rejects(&|proof| proof["claim"] = json!("infeasible"), "does not reach the claim");
        rejects(
            &|proof| proof["steps"][split] = json!({"split_wedges": [9999, [0, 1]]}),
            "names a point",
        );
        rejects(&|proof| proof["steps"][last]["close"]["degrees"] = json!([[0, -1]]), "negative");
        // The certificate holds, but the solution file says more.
        rejects(
            &|proof| proof["claim"]["at_least"] = json!(least - 1),
            "but the solution file gives",
        );

        let table = sandbox.read("in.csv");
        sandbox.write("proof.json", proof.to_string());
        let (header, rows) = table.split_once('\n').unwrap();
        // So slightly that the solution stays valid.
        let moved = rows.replacen(',', ".000001,", 1);
        sandbox.write("in.csv", format!("{header}\n{moved}"));
        sandbox.run(VERIFY).fails_with(1, "another input: the points differ");
        self.generate(&sandbox, 1000);
        sandbox.run("solve in.csv -o out.json").ends_with(0);
        sandbox.run(VERIFY).fails_with(1, "another input: the points differ");
    }

    /// A file that is no certificate is refused, and none is written where it should not be.
    pub fn refuses_wrong_files_and_flags(&self) {
        let sandbox = Sandbox::new(self.binary);
        self.generate(&sandbox, 0);
        sandbox.certify("").ends_with(0);
        let text = sandbox.read("proof.json");
        sandbox.pipe("verify in.csv out.json --certificate -", &text).ends_with(0);
        let refuses = |content: &str, message: &str| {
            sandbox.write("proof.json", content).run(VERIFY).fails_with(2, message);
        };
        refuses("", "proof.json: this is no certificate");
        refuses(&text[..text.len() / 2], "this is no certificate: EOF");
        refuses(&sandbox.read("out.json"), "missing field `certificate_format`");
        refuses(
            &text.replace("format\":1", "format\":2"),
            "has format 2; this release reads format 1",
        );
        refuses(&text.replace("\"edges\"", "\"cuts\""), "unknown field `cuts`");
        refuses(&text.replacen("]],", ".5]],", 1), "this is no certificate");
        File::create(sandbox.path("proof.json")).unwrap().set_len(1 << 31).unwrap();
        sandbox.run(VERIFY).fails_with(2, "larger than the 1024 MiB");
        sandbox.run("verify in.csv out.json --certificate none.json").fails_with(2, "none.json");

        sandbox.run("solve in.csv --certificate in.csv").fails_with(2, "it is an input");
        sandbox
            .run("solve in.csv -o a.json --certificate a.json")
            .fails_with(2, "two different outputs");
        let by_the_thesis = "solve in.csv --certificate a.json --method set-partition";
        sandbox.run(by_the_thesis).fails_with(2, "only the method `auto`");
        assert!(!sandbox.path("a.json").exists());
    }
}
