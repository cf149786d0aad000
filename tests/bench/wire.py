"""The register maps of the manuals, and the least time that they take to read.

Nothing here comes from the product's profiles or its planner.
"""
import functools

LATENCY_S = 0.005
CHARACTER_BITS = 10  # 8N1
REQUEST_BYTES = 8
REPLY_OVERHEAD_BYTES = 5

HTCERAMIC = [10, *range(20, 26), *range(40, 46), *range(50, 53)]
HT_MAX_READ = 32
HT_GAP_S = 0.05

# The first status word and the number of channels. A status word is followed
# by two registers of float32 or four of float64.
ECOGRAPH_LIVE = [(200, 12), (1500, 4)]
ECOGRAPH_TOTALS_32 = [(800, 12), (1300, 6), (1700, 4)]
ECOGRAPH_TOTALS_64 = [(5800, 12), (6300, 6), (6700, 4)]
ECOGRAPH_STATES = [1240, 1800, 3152]
ECOGRAPH_MAX_READ = 120


def channels(groups, width):
    return [first + n * width for first, count in groups for n in range(count)]


def best_sweep_s(values, baudrate, gap_s, max_read, spans_holes):
    """Tries every legal way to cut the (address, width) pairs into reads."""
    values = sorted(values)
    character_s = CHARACTER_BITS / baudrate
    fixed_s = ((REQUEST_BYTES + REPLY_OVERHEAD_BYTES) * character_s
               + LATENCY_S + max(gap_s, 3.5 * character_s))

    @functools.cache
    def best_from(first):
        options, used = [], 0
        for last in range(first, len(values)):
            used += values[last][1]
            count = sum(values[last]) - values[first][0]
            if count > max_read or (count > used and not spans_holes):
                break
            options.append(fixed_s + 2 * count * character_s
                           + best_from(last + 1))
        return min(options, default=0)

    return best_from(0)


def htceramic_sweep_s(baudrate):
    return best_sweep_s([(address, 1) for address in HTCERAMIC], baudrate,
                        HT_GAP_S, HT_MAX_READ, spans_holes=True)


def ecograph_sweep_s(baudrate):
    values = ([(address, 3) for address in channels(ECOGRAPH_LIVE, 3)]
              + [(address, 5) for address in channels(ECOGRAPH_TOTALS_64, 5)]
              + [(address, 1) for address in ECOGRAPH_STATES])
    return best_sweep_s(values, baudrate, 0, ECOGRAPH_MAX_READ,
                        spans_holes=False)


def ecograph_stock_sweep_s(baudrate):
    """The stock plugin has no float64, so its totals are the float32 ones."""
    words = channels(ECOGRAPH_LIVE + ECOGRAPH_TOTALS_32, 3)
    values = ([(address, 3) for address in words]
              + [(address, 1) for address in ECOGRAPH_STATES])
    return best_sweep_s(values, baudrate, 0, ECOGRAPH_MAX_READ,
                        spans_holes=False)
