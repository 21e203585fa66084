// Eight partials of one voice. The benchmark fills in the names between at signs.
// Eight keep their state in registers. One program of 256 is slower, with or without -vec.
import("stdfaust.lib");

// Constants are read once. Variables are read once per block, and so are their sines and cosines.
fundamental = fconstant(float fundamental_hz, <math.h>);
first = fconstant(float first_partial, <math.h>);
vibrato = fvariable(float vibrato_ratio, <math.h>);
cutoff = fvariable(float cutoff_hz, <math.h>);

level(k) = @LEVEL@ * pow(k, @TILT_EXPONENT@);
held(k) = os.oscrs(k * fundamental) * level(k);
low_pass(hz) = 1 / sqrt(1 + (hz / cutoff) ^ 4);
moving(k) = os.oscrs(k * fundamental * vibrato) * (level(k) * low_pass(k * fundamental));

process = _ + sum(i, 8, @VOICE@(first + i));
