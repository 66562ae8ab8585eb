"""Tables for hardware, and the literals of its languages."""

import random
import subprocess
from itertools import product
from pathlib import Path

import pytest
from support import needs, random_matrix

from ccmsat import Matrix, find_ccm, read_matrices, write_matrices

A, B = "1110110111100010", "1110110100011101"
PAIR = Matrix.from_columns([list(map(int, A)), list(map(int, B))], 2)


@pytest.mark.parametrize("polarity", ["0=+1", "1=+1"])
@pytest.mark.parametrize("ending", ["hex", "mem", "coe"])
def test_tables_state_their_polarity_and_read_back(ending, polarity, tmp_path):
    rng, path = random.Random(1), tmp_path / f"rom.{ending}"
    for n, k, p in [(1, 1, 2), (1, 3, 2), (2, 1, 2), (2, 6, 2), (5, 1, 4), (26, 4, 4), (20000, 2, 2)]:
        matrices = [random_matrix(rng, n, k, 2).lift(p) for _ in range(1 if ending == "coe" else 3)]
        write_matrices(matrices, path, polarity=polarity)
        assert f"{polarity[0]} is +1" in path.read_text()
        assert [reading.matrix for reading in read_matrices(path)] == matrices


def test_the_layouts(cli):
    write_matrices(PAIR, "pair.txt")
    assert cli("convert pair.txt --format hex").out.splitlines()[1:] == ["EDE2", "ED1D"]
    assert cli("convert pair.txt --format coe").out.splitlines()[1:] == [
        "memory_initialization_radix=2;",
        "memory_initialization_vector=",
        f"{A},",
        f"{B};",
    ]
    assert "one set" in cli("enumerate -n 8 -k 2 -p 2 -o all.coe").error


@pytest.mark.parametrize("ending", ["hex", "mem", "coe"])
def test_a_table_that_is_cut_short_is_refused(cli, ending):
    write_matrices(PAIR, path := Path(f"rom.{ending}"))
    text = path.read_text().rstrip()
    for length in range(text.index("\n"), len(text)):
        assert cli("verify -", stdin=text[:length]).status == 2


@needs("iverilog")
@pytest.mark.parametrize(("ending", "task"), [("mem", "readmemb"), ("hex", "readmemh")])
def test_verilog_loads_the_table(cli, ending, task):
    cli(f"find -n 26 -k 2 -p 2 -o rom.{ending} --polarity 1=+1")
    Path("top.v").write_text(
        f'module top; reg [0:25] rom [0:1]; integer c, i; initial begin ${task}("rom.{ending}", rom);\n'
        'for (i = 0; i < 26; i = i + 1) for (c = 0; c < 2; c = c + 1) $display("%0d", rom[c][i] ? 1 : -1);\n'
        "end endmodule\n"
    )
    subprocess.run(["iverilog", "-o", "top", "top.v"], check=True)
    printed = subprocess.run(["vvp", "top"], capture_output=True, text=True).stdout.split()
    assert list(map(int, printed)) == find_ccm(26, 2, 2).matrix.to_complex().real.ravel().tolist()


def vhdl(*declarations):
    return 'library ieee; -- x"FFFF0"\npackage p is\n' + "\n".join(declarations) + "\nend p;"


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (f"reg [15:0] a = 16'b{A};\nreg [15:0] b = 16'b{B[:8]}_{B[8:]}; // 16'h1234", ""),
        ("localparam GA = 16'hEDE2, GB = 16'hed1d;\nreg [3:0] n = 4'h3; reg [15:0] r = 16'h0000;", ""),
        ("module m #(parameter A = 16'hEDE2, parameter B = 16'hED1D) (input c); endmodule", ""),
        ("assign a = {8'hED, 8'hE2};\nassign b = {8'hED,\n 8'h1d};\nalways @(c) if (n == 4'h3) q <= 1'b0;", ""),
        ("initial begin rom[0] = 16'hEDE2; rom[1] = 16'hED1D; end", ""),
        ("".join(f"rom[{i}] = 2'b{A[i]}{B[i]};\n" for i in reversed(range(16))), ""),
        ("".join(f"a[{i}] = 1'b{A[i]}; b[{i}] = 1'b{B[i]};\n" for i in range(16)), ""),
        ("16'hEDE2, 16'hED1D", ""),
        ('Ga: x"EDE2"\nGb: x"ED1D"', ""),
        (f"# the first is 16'hEDE2\n{A}\n{B}", ""),
        ("logic [15:0] rom [0:1] = '{16'hEDE2, 16'hED1D};", ""),
        ("// 1 is +1\nwire [15:0] a = 16'h121D; wire [15:0] b = 16'h12E2;", ""),
        ("wire w = 32'h12345678; reg a = 16'hEDE2, b = 16'hED1D; always a <= a << 1;", "--name a,b"),
        (vhdl('constant A : std_logic_vector(15 downto 0) := x"EDE2";', f'constant B : bit_vector := "{B}";'), ""),
        (vhdl('constant A : word := X"ED" & b"1110_0010";', 'signal B : word := 16x"ED1D";'), ""),
        (vhdl('constant A : words := (x"ED", x"E2");', 'constant B : words := (x"ED",\n x"1D");'), ""),
        (vhdl('constant ROM : words := (x"EDE2", x"ED1D");'), ""),
        ("; mine\nMEMORY_INITIALIZATION_RADIX = 16;\nmemory_initialization_vector = EDE2 ED1D;", ""),
        (
            "memory_initialization_radix=2;\nmemory_initialization_vector=\n" + ",".join(map(str.__add__, A, B)) + ";",
            "",
        ),
        ("EDE2\ned1d", "--entries hex"),
        ("0xEDE2, 0xED1D", "--entries hex"),
        ("* Ga: ED E2\n* Gb: ED 1D", "--entries hex"),
        ("const uint8_t a[2] = {\n0xED,\n0xE2 };\nconst uint8_t b[2] = {0xED, 0x1D}; /* ff */", "--entries hex"),
        ("# 1 is +1\n121D\n12E2", "--entries hex"),
    ],
)
def test_literals_give_the_pair(cli, text, flags):
    result = cli(f"convert - --format bits {flags}", stdin=text)
    assert result.out.splitlines()[1:] == [A, B], result


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("a = 16'hEDE2; b = ~16'h12E2;", "", "no plain literal"),
        ("a = 16'hEDE2; b = 16'hED1D; c = s ? 16'h1234 : 16'h4321;", "", "no plain literal"),
        ("a = 16'hEDE2; b = 16'hED1x;", "", "no plain literal"),
        ("a = 16'hEDE2; b = 16'hED1D; a[3] = 1'b1;", "", "more than once"),
        ("case (n) 0: q = 2'b01; 1: q = 2'b10; endcase", "", "more than once"),
        ("case (n) 0: q = 1'b0; 1: q = 1'b1; endcase", "", "found no matrix"),
        ("localparam S0 = 2'b00, S1 = 2'b01, S2 = 2'b10, S3 = 2'b11;", "", "--name"),
        ("a = 8'hEDE2;", "", "does not fit 8 bits"),
        ("a = 4'b0120;", "", "radix 2"),
        ("a = 9999999'h1;", "", "limit"),
        ("memory_initialization_radix=10;\nmemory_initialization_vector=1,2;", "", "radix 2, 8 or 16"),
        ("first: 6C0A\nsecond: 9CFA", "", "--entries hex"),
        ("a = [0xED, 0xE2]", "", "--entries hex"),
        ("EDE2\nED1", "--entries hex", "ragged"),
        ("EDE2\nED1G", "--entries hex", "line 2"),
    ],
)
def test_what_is_in_doubt_is_refused(cli, text, flags, cause):
    assert cause in cli(f"verify - {flags}", stdin=text).error


def test_a_list_of_entries_wins_over_literals(cli):
    assert cli("verify -", stdin="x = 4'h3;\na = {1, 1};\nb = {1, -1};").status == 0


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("`define A 16'hEDE2\n`define B \\\n 16'hED1D // b\nlocalparam H = 8'h5B;\nwire [15:0] a = `A, b = `B;", ""),
        ("localparam [15:0] A = 16'hEDE2, B = 16'd60701;", ""),
        ("localparam [15:0] A = 60898, B = 'hED1D;\nlocalparam [31:0] CLOCK = 32'd50000000;", ""),
        ("localparam A = 16'd60898;\nlocalparam B = 16'd60701;", ""),
        ("localparam A = 16'hEDE2, B = {{3{1'b1}}, 5'b01101, {3{1'b0}}, 5'h1D};", ""),
        ("parameter N = 8; localparam [2*N-1:0] A = 16'hEDE2, B = 16'hED1D, WAIT = 16'd1000; reg [15:0] n = 4'h3;", ""),
        ("localparam A = 16'hEDE2, B = 16'hED1D, DIVISOR = 16'd50000;", "--name A,B"),
        (vhdl('constant A : word := x"EDE2";', "constant B : word := std_logic_vector(to_unsigned(60701, 16));"), ""),
        ("uint16_t a = 0xEDE2;\nuint16_t b = 0xED1D;", "--entries hex"),
    ],
)
def test_other_spellings_of_the_pair(cli, text, flags):
    result = cli(f"convert - --format bits {flags}", stdin=text)
    assert result.out.splitlines()[1:] == [A, B], result


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("localparam [11:0] A = 16'hEDE2, B = 16'hED1D;", "A is 12 bits wide, but its value has 16"),
        ("wire [0:31] a = 16'hEDE2; wire [0:31] b = 16'hED1D;", "pads it"),
        ("module m (output reg [11:0] a, b); initial begin a = 16'hEDE2; b <= 16'hED1D; end", "a is 12 bits"),
        ("parameter W = 12; reg [W-1:0] rom [0:1]; initial begin rom[0] = 16'hEDE2; rom[1] = 16'hED1D; end", "12 bits"),
        ("`define W 12\nwire [`W-1:0] a = 16'hEDE2, b = 16'hED1D;", "12 bits"),
        ("assign a[7:0] = 16'hEDE2; assign b[7:0] = 16'hED1D;", "8 bits"),
        ("localparam int A = 16'hEDE2, B = 16'hED1D;", "32 bits"),
        ("localparam A = 16'hEDE2, B = 16'hED1D; wire [11:0] a = A, b = B;", "a is 12 bits"),
        ("localparam [15:0] A = 16'hEDE2, B = 12'hD1D;", "B is 16 bits wide, but its value has 12"),
        ("localparam [11:0] A = 'hEDE2, B = 'hED1D;", "cuts it"),
        (vhdl('constant A, B : bit_vector(11 downto 0) := x"EDE2";'), "12 bits"),
        ("localparam A = 16'hEDE2, B = 60701;", "B may be a code"),
        ("localparam [15:0] A = 16'hEDE2, B = A ^ MASK;", "the value of B is no plain literal"),
        ("localparam A = 16'hEDE2, B = 16'hED1D, DIVISOR = 16'd50000;", "DIVISOR may be a code"),
    ],
)
def test_no_verdict_on_what_the_hardware_does_not_hold(cli, text, cause):
    assert cause in cli("verify -", stdin=text).error


@needs("iverilog")
def test_a_verdict_is_on_what_a_simulator_prints(cli):
    values = ["16'hEDE2", "60701", "'hED1D", "{2{8'hA5}}", "12'hD1D", "20'h1ED1D", "{4'hE, {2{2'b01}}, 8'h1D}"]
    read = 0
    for width, value in product((12, 16), values):
        text = f'module m; localparam [{width - 1}:0] A = {value}; initial $display("%b", A); endmodule'
        Path("m.v").write_text(text)
        subprocess.run(["iverilog", "-o", "m", "m.v"], check=True, capture_output=True)
        held = subprocess.run(["vvp", "m"], capture_output=True, text=True).stdout.split()
        result = cli("convert m.v --format bits --name A")
        assert result.status == 2 or result.out.splitlines()[1:] == held
        read += result.status == 0
    assert read >= 5


@pytest.mark.parametrize(
    "text",
    [
        "const uint8_t a[2] = {0x6, 0xCA};\nconst uint8_t b[2] = {0x6, 0x35};",
        "a = [0x6, 0xCA]\nb = [6, 0x35]",
        "uint16_t a = 0x6CA;\nuint16_t b = 0x0635;",
    ],
)
def test_dropped_zeros_are_chips(cli, text):
    result = cli("convert - --format hex --entries hex", stdin=text)
    assert result.out.split()[-2:] == ["06CA", "0635"] and "2 x 16" in result.out and " chips" in result.err
    assert "'53' stands among words with 0x" in cli("verify - --entries hex", stdin="a = {0x6, 53};").error


def test_each_branch_of_a_design_is_checked(cli):
    text = "case (n) 0: begin a = 4'h1; b = 4'h2; end 1: begin a = 8'h12; b = 8'h1C; end endcase"
    assert "1 of 2 matrices are CCMs" in cli("verify - --name a,b", stdin=text).out
