//! What the command says and draws.

use planopt_conformance::Sandbox;

use crate::BINARY;

#[test]
fn help() {
    insta::assert_snapshot!(Sandbox::new(BINARY).help());
}

#[test]
fn summary_and_picture() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", "x,y,r,name\n0,0,3,Large & <bold>\n3,0,1,\n0,0,3,Twin\n");
    insta::assert_snapshot!(
        "summary",
        sandbox.run("solve in.csv -o out.svg").to_string()
            + &sandbox.run("solve in.csv --objective min -q").to_string()
    );
    insta::assert_snapshot!("picture", sandbox.read("out.svg"));
}

#[test]
fn errors() {
    let inputs = [
        "",
        "x,y,r\n",
        "x,y\n1,2\n",
        "x,y,r,R\n1,2,3,4\n",
        "x,y,r\n1,2,3\n\n\n4,five,6\n",
        "x,y,r\r\n1,2,3\r\n4,5\r\n",
        "x,y,r\n1,2,3,5\n",
        "x;y;r\n1,5;2;3\n",
        "x,y,r\n1,NaN,3\n",
        "x,y,radius\n1,2,-3\n",
        "x,y,r\n1e30,2,3\n1,1e-9,3\n",
        "x,y,r\n1e99,2,3\n",
        "x,y,r,name\n1,2,3,\"open\n4,5,6,swallowed\n",
        "x\0,\0y\0",
    ];
    insta::assert_snapshot!(Sandbox::new(BINARY).transcript("solve in.csv", "in.csv", &inputs));
}

#[test]
fn reads_a_table_however_it_was_saved() {
    let sandbox = Sandbox::new(BINARY);
    let solve = |content: &[u8]| {
        sandbox.write("in.csv", content).run("solve in.csv -o -").ends_with(0).to_string()
    };
    let plain = "x,y,r\n0,0,3\n3,0.5,1\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for variant in [
        &utf16,
        "\u{feff}x,y,r\r\n0,0,3\r\n3,0.5,1".as_bytes(),
        b"x;y;r;\r0;0;3;\r\r;;;\r3;5e-1;1.0;\r",
        b" Radius \tnote\tY\tX\n3\t\"a,\nb\"\t-0\t0\n1\t\t.5\t+3\n",
    ] {
        assert_eq!(solve(variant), solve(plain.as_bytes()));
    }
}
