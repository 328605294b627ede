"""The Python package, against closed forms and against the program. `make test` runs this."""

import builtins
import importlib.util
import logging
import os
import pickle
import signal
import subprocess
import tempfile
import threading
import unittest
import warnings
import xml.etree.ElementTree as ElementTree
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import bagley

ROOT = Path(__file__).resolve().parents[2]
NETLISTS = ROOT / "netlists"
PAD = "* pad\n.param r=100 c=0\nP1 a 0\nP2 b 0\nR1 a b {r}\nC1 b 0 {c}\n.sp lin 3 1G 3G\n"
STUB = ("* stub\n.param l=8mm c=1p\n.substrate s er=3 h=0.5mm\nP1 a 0\nX1 a b mlin sub=s w=1.2mm l={l}\nC1 b 0 {c}\n"
        ".sp lin 5 1G 3G\n")
# Each of these would take minutes.
LADDER = "".join(f"T{k} n{k} n{k + 1} z0={{z}} td=1p\n" for k in range(3000))
ENDLESS = f"* long\n.param z=60\nP1 n0 0\n{LADDER}.sp lin 5000000 1G 2G\n"
HOPELESS = PAD + ".tune r min=1 max=200\n.tune c min=0 max=1p\n.goal db(s21) > 3 from=1G to=3G points=2000\n"


class Package(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        warnings.simplefilter("error", bagley.InputWarning)

    def test_text_and_paths_give_arrays(self):
        Path("pad.cir").write_text(PAD)
        for netlist in (PAD, "pad.cir", Path("pad.cir")):
            network = bagley.run(netlist, params={"r": np.float32(300)})
            assert_allclose(network.f, [1e9, 2e9, 3e9])
            assert_allclose(network.s, [[[0.75, 0.25], [0.25, 0.75]]] * 3, atol=1e-12)
            assert_allclose(network.z0, [50, 50])
        assert_allclose(bagley.run(PAD, {"r": "2*50"}, sweep=(0, 1e9, 5)).db[:, 1, 0], [-6.0206] * 5, atol=1e-4)
        assert_allclose(bagley.run(PAD, at=np.array([7e3, 5e9]), output="at.s2p").f, bagley.read("at.s2p").f)

    def test_rows_are_outputs(self):
        network = bagley.run("* t\nP1 a 0\nP2 b 0\nX1 a b amplifier gain=20 nf=2\n.sp list 1G\n", noise=True)
        assert_allclose(network.s[0], [[0, 0], [10, 0]], atol=1e-12)
        network.write("a.s2p", format="db", unit="ghz")
        self.assertIn("GHZ S DB", Path("a.s2p").read_text().upper())
        assert_allclose(bagley.read("a.s2p").noise[0, :2], [1e9, 2], rtol=1e-6)

    def test_fields_are_the_programs(self):
        Path("stub.cir").write_text(STUB)
        subprocess.run([ROOT / "build/bagley", "run", "stub.cir", "--field", "--mesh", "coarse"], check=True)
        assert_allclose(bagley.run(STUB, field=True, mesh="coarse").s, bagley.read("stub.s1p").s, atol=1e-9)

    def test_threads_may_solve_fields_at_once(self):
        def solve(points):
            return bagley.run(NETLISTS / "bagley-5way-board.cir", field=True, mesh="coarse", sweep=(1e9, 3e9, points))
        with ThreadPoolExecutor(3) as pool:
            networks = list(pool.map(solve, [3, 5, 7] * 3))
        for network in networks:
            assert_allclose(network.s[0], networks[0].s[0], atol=1e-3)

    def test_an_error_has_its_place(self):
        Path("bad.cir").write_text(PAD.replace("{r}", "{rr}"))
        with self.assertRaises(bagley.Error) as caught:
            bagley.run("bad.cir")
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.file, error.line, error.column), ("bad.cir", 5, 9))
        self.assertIn("bad.cir:5:9: there is no parameter 'rr'", str(error))

    def test_bad_arguments_are_errors(self):
        one = bagley.Network([1e9], [0.5])
        for words, call in {
            "cannot open": lambda: bagley.read("missing.s2p"),
            "did you mean 'mesh'": lambda: bagley.run(PAD, mseh="fine"),
            "not a finite": lambda: bagley.run(PAD, {"r": np.nan}),
            "no parameter 'x'": lambda: bagley.run(PAD, {"x": 1}),
            "needs a netlist": lambda: bagley.run(one),
            "not int": lambda: bagley.run(5),
            "NUL": lambda: bagley.run(PAD + "\0"),
            "shapes": lambda: bagley.Network([1, 2], np.zeros((3, 2, 2))),
            "must be real": lambda: bagley.Network([1], [0], 50j),
            "rise": lambda: bagley.Network([2, 1], [0, 0]).write("a.s1p"),
            "finite": lambda: bagley.Network([1], [np.inf]).write("a.s1p"),
            "at= must rise": lambda: bagley.run(PAD, at=[2e9, 1e9]),
            "only one of": lambda: bagley.run(PAD, at=[2e9], sweep=(1e9, 2e9, 3)),
            "entries=": lambda: bagley.plot(one, params=["s11"]),
            "one value at a time": lambda: bagley.run(PAD, {"r": [1, 2]}),
            "real number in SI": lambda: bagley.prepare(PAD, "r").solve(r=np.complex128(1 + 1j)),
            "too few": bagley.plot,
            "is empty": lambda: bagley.run(PAD, at=[]),
            "not prepared": lambda: bagley.prepare(PAD, "r").solve(c=1),
            "cannot follow": lambda: bagley.prepare(PAD.replace("3G", "{r*1G}"), "r"),
            "would change": lambda: bagley.prepare(STUB, "l", field=True),
        }.items():
            with self.assertRaisesRegex(bagley.Error, words):
                call()
        self.assertEqual(os.listdir(), [])

    def test_a_warning_names_the_netlist_and_the_callers_line(self):
        with self.assertWarns(bagley.InputWarning) as caught, self.assertLogs("bagley", logging.INFO) as log:
            bagley.run(bagley.Netlist(PAD + "R2 a loose 1\n.substrate s laminate=FR-4\n", "mine"))
        self.assertEqual((caught.warning.file, caught.warning.line, caught.filename), ("mine", 8, __file__))
        self.assertIn("thick", log.output[0])

    def test_a_prepared_circuit_gives_what_a_run_does(self):
        circuit = bagley.prepare(STUB, ["l", "c"])
        self.assertEqual(circuit.values, {"l": 8e-3, "c": 1e-12})
        with self.assertRaisesRegex(bagley.Error, "outside the range"):
            circuit.solve(l=-1)
        lengths = [0, 1e-3, 0.02, 0.05] * 5
        with ThreadPoolExecutor(4) as pool:
            for length, network in zip(lengths, pool.map(lambda x: circuit.solve({"l": x}), lengths)):
                assert_allclose(network.s, bagley.run(STUB, {"l": length}).s, atol=1e-9)
        by_fields = bagley.prepare(STUB, "c", field=True, mesh="coarse").solve(c=2e-12)
        assert_allclose(by_fields.s, bagley.run(STUB, {"c": 2e-12}, field=True, mesh="coarse").s, atol=1e-9)

    def test_merging_and_deembedding_give_the_device_back(self):
        whole = bagley.run(NETLISTS / "wilkinson.cir")
        late = whole.s * np.exp(-2j * np.pi * whole.f * 2 * 50e-12)[:, None, None]
        pairs = [(bagley.Network(whole.f, late[:, pick][:, :, pick]), np.add(pick, 1)) for pick in ([0, 1], [1, 2])]
        merged = bagley.merge(pairs, symmetry=(1, 3, 2), loads={3: 50})
        line = "* t\nP1 a 0\nP2 b 0\nT1 a b z0=50 td=50p\n.sp list 1G\n"
        bare = bagley.deembed(merged, fixtures={1: line, 2: line}, delays={3: 50e-12})
        assert_allclose(bare.s, whole.s, atol=1e-9)
        self.assertTrue(bagley.compare(bare, whole, tol=1e-6))
        result = bagley.compare(merged, whole, tol=1e-6, entries=["s21"], band=(1e9, 2e9))
        self.assertEqual((bool(result), list(result.rows)), (False, ["S21"]))
        self.assertAlmostEqual(result.rows["S21"]["largest"], 2 * np.sin(0.2 * np.pi) / np.sqrt(2), 4)
        self.assertIn("<th>S21</th>", result._repr_html_())

    def test_a_table_is_a_reference(self):
        result = bagley.compare(NETLISTS / "bagley-3way-microstrip.cir", ROOT / "data/measured-3way.csv")
        self.assertTrue(result.met)
        self.assertLess(abs(result.rows["S21 at 2 GHz"]["db"] - result.rows["S21 at 2 GHz"]["reference_db"]), 0.5)

    def test_tuning_meets_a_goal_and_fits_data(self):
        netlist = PAD + ".tune r min=1 max=900\n.goal mag(s21) = 0.25 tol=1e-6\n"
        tuned = bagley.optimize(netlist, output="tuned.cir")
        self.assertTrue(tuned.met)
        self.assertAlmostEqual(tuned.values["r"], 300, 2)
        self.assertEqual(Path("tuned.cir").read_text(), tuned.netlist)
        fitted = bagley.optimize(tuned.netlist, to=[(bagley.run(PAD, {"r": 70}), (2, 1))])
        self.assertAlmostEqual(fitted.values["r"], 70, 5)
        self.assertLess(fitted.standard_errors["r"], 1e-3)
        Path("pad.cir").write_text(netlist)
        self.assertFalse(bagley.compare(bagley.optimize("pad.cir").netlist, "pad.cir", tol=0.1))
        self.assertFalse(bagley.optimize(netlist.replace("= 0.25", "= 2")).met)

    def test_a_design_splits_as_asked_and_all_results_draw_themselves(self):
        design = bagley.design([1, 2, 1], band=(1.8e9, 2.2e9), phase="equal", laminate="TLX-9", h=0.787e-3,
                               return_loss=20)
        network = bagley.run(design.netlist, at=[2e9])
        self.assertTrue(design.met and design.figures["return_loss_db"] >= 20)
        self.assertAlmostEqual(network.db[0, 2, 0] - network.db[0, 1, 0], 3.01, delta=0.5)
        board = bagley.layout(design.netlist, launch="sma", fab="board", output=["a.dxf", "a.kicad_pcb"])
        self.assertTrue(Path("a.dxf").exists() and Path("a.kicad_pcb").exists() and os.listdir("board"))
        self.assertGreater(board.figures["width"], design.figures["width"])
        network.name = "<b>&"
        for result in (design, board, network, bagley.plot(network, design.netlist, kind=["db", "smith"]),
                       bagley.layout(STUB, currents=2e9, mesh="coarse"), bagley.design("1:1:1", f0="2GHz")):
            self.assertTrue(ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg"))

    def test_ctrl_c_stops_a_job_while_other_threads_run(self):
        circuit = bagley.prepare(ENDLESS, "z")
        for call in (lambda: bagley.run(ENDLESS), circuit.solve,
                     lambda: bagley.optimize(HOPELESS, starts=1000000, output="tuned.cir")):
            timer = threading.Timer(0.3, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
            with self.assertRaises(KeyboardInterrupt):
                timer.start()
                call()
        self.assertEqual(os.listdir(), [])

    @unittest.skipUnless(importlib.util.find_spec("skrf"), "scikit-rf is not installed")
    def test_scikit_rf_gets_the_same_network_and_gives_it_back(self):
        for alias in ("complex", "float", "int", "bool"):  # Debian 12's scikit-rf still uses these
            vars(np).setdefault(alias, getattr(builtins, alias))
        ours = bagley.run(PAD.replace("P2 b 0", "P2 b 0 z0=75"), {"c": 1e-12}, sweep=(1e9, 2e9, 2))
        theirs = ours.to_skrf()
        assert_allclose(theirs.y[:, 1, 1], 0.01 + 2j * np.pi * ours.f * 1e-12, rtol=1e-6)
        self.assertTrue(bagley.compare(theirs, ours, tol=1e-15))
        theirs.z0 = 50 + 1j
        with self.assertRaisesRegex(bagley.Error, "renormalize"):
            bagley.Network.from_skrf(theirs)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts with it ignored
    unittest.main(warnings="ignore")
