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
        "x;y;r\n1,500;2;3\n",
        "x,y,r\n1,NaN,3\n",
        "x,y,radius\n1,2,-3\n",
        "x,y,r\n1e30,2,3\n1,1e-9,3\n",
        "x,y,r\n1e99,2,3\n",
        "x,y,r,name\n1,2,3,\"open\n4,5,6,swallowed\n",
        "x,y,r\n1,2,3\0\n",
    ];
    insta::assert_snapshot!(Sandbox::new(BINARY).transcript("solve in.csv", "in.csv", &inputs));
}
