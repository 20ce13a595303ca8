"""Peer for evaluation: SymPy cse -> C -> gcc. Prints ns a point for value, gradient and Hessian, as JSON."""
import json
import subprocess
import tempfile
import time

import sympy as sp
from sympy.codegen.rewriting import create_expand_pow_optimization

from models import MODELS, second_order

FLAGS = {"gcc_O2": "-O2", "gcc_fast": "-O3 -march=native -ffast-math -mprefer-vector-width=512",
         "gcc_fast_avx2": "-O3 -march=native -ffast-math -mno-avx512f"}
N = 1024
SOURCE = """#include <math.h>
#include <stdio.h>
#include <time.h>
#define N {n}
_Alignas(64) double X[2][N + 8], Y[6][N + 8], PAR[] = {{{values}}};
__attribute__((noipa)) void run(void) {{
{params}
  for (int i = 0; i < N; i++) {{
{body}
  }}
}}
int main(void) {{
  for (int i = 0; i < N; i++) {{ {fill} }}
  double best = 1e9;
  for (int k = 0; k < 30; k++) {{
    struct timespec t0, t1;
    clock_gettime(CLOCK_MONOTONIC, &t0);
    for (int j = 0; j < 100; j++) run();
    clock_gettime(CLOCK_MONOTONIC, &t1);
    best = fmin(best, ((t1.tv_sec - t0.tv_sec) * 1e9 + t1.tv_nsec - t0.tv_nsec) / (100.0 * N));
  }}
  printf("%g", best);
  for (int k = 0; k < 6; k++) printf(" %.17g", Y[k][N / 2]);
}}
"""


def measure(build):
    start = time.time()
    f, xs, values, box = build()
    temps, outs = sp.cse(second_order(f, xs), symbols=sp.numbered_symbols("w_"))
    seconds = time.time() - start
    unroll = create_expand_pow_optimization(8, base_req=lambda _: True)
    lines = [f"double {x} = X[{i}][i];" for i, x in enumerate(xs)]
    lines += [f"double {t} = {sp.ccode(unroll(e))};" for t, e in temps]
    lines += [f"Y[{i}][i] = {sp.ccode(unroll(e))};" for i, e in enumerate(outs)]
    text = SOURCE.format(
        n=N, values=", ".join(map(str, values.values())), body="\n".join(lines),
        params="\n".join(f"double {k} = PAR[{i}];" for i, k in enumerate(values)),
        fill=" ".join(f"X[{i}][i] = {lo} + {hi - lo} * (double)i / N;" for i, (lo, hi) in enumerate(box)))
    row = {"derive_s": round(seconds, 2), "ops": int(sum(sp.count_ops(e) for e in [e for _, e in temps] + outs))}
    with tempfile.TemporaryDirectory() as tmp:
        for name, flags in FLAGS.items():
            subprocess.run(f"gcc {flags} -x c - -o {tmp}/k -lm", shell=True, input=text, text=True, check=True)
            row[name], *row[name + "_mid"] = map(float, subprocess.check_output(f"{tmp}/k", text=True).split())
    return row


if __name__ == "__main__":
    print(json.dumps({name: measure(build) for name, build in MODELS.items()}, indent=1))
