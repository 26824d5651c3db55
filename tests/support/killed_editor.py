"""Edits and saves in child processes that get killed, and checks each recovery. Run as a script, with a folder."""

import os
import random
import signal
import sys
import time
from pathlib import Path

import beatmark

TRACK = "beats.csv"


def state_of(review):
    """Map each track to its beats in ms."""
    return {e: [round(1000 * t) for t in review.beats(e).times_s] for e in review.entry_ids if e.endswith(".csv")}


def planned_steps(state, seed):
    """Yield each step as a call, with the state that it leads to."""
    rng, earlier = random.Random(seed), []
    while True:
        after, roll, track = {key: list(beats) for key, beats in state.items()}, rng.random(), rng.choice(sorted(state))
        free_ms = rng.choice([ms for ms in rng.sample(range(0, 20_000, 4), 60) if ms not in state[track]])
        if roll < 0.3:
            yield ("save",), state
            continue
        if roll < 0.4 and earlier:
            state = earlier.pop()
            yield ("undo",), state
            continue
        if roll < 0.5:
            call = ("delete_track", "copy.csv") if "copy.csv" in state else ("copy_track", TRACK, "copy")
            after = {TRACK: after[TRACK]} | ({} if "copy.csv" in state else {"copy.csv": after[TRACK]})
        elif len(state[track]) > 25 or (roll < 0.7 and state[track]):
            call = ("remove_beat", track, after[track].pop(rng.randrange(len(after[track]))) / 1000)
        else:
            call, after[track] = ("add_beat", track, free_ms / 1000, "N", "ä;"), sorted([*after[track], free_ms])
        earlier.append(state)
        state = after
        yield call, state


def edit_until_killed(folder, state, seed, pipe):
    """Half of the children die at a chosen file operation, which reaches the narrow places; the rest by the clock."""
    countdown = random.Random(seed).randrange(1, 250) if seed % 2 else -1

    def die_at_operation(event, _arguments):
        nonlocal countdown
        if event in ("open", "os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.chmod"):
            countdown -= 1
            if not countdown:
                os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(die_at_operation)
    review = beatmark.open(folder, recover=True)
    for (name, *arguments), _ in planned_steps(state, seed):
        getattr(review, name)(*arguments)
        os.write(pipe, b".")


def kill_once(folder, state, seed):
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            edit_until_killed(folder, state, seed, writing)
        except BaseException as error:
            print(repr(error), file=sys.stderr)
        os._exit(1)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        acknowledged = 0
        if seed % 2 == 0:
            acknowledged = len(pipe.read(random.Random(seed).randrange(6)))
            time.sleep(random.Random(seed).uniform(0, 0.02))
            os.kill(child, signal.SIGKILL)
        acknowledged += len(pipe.read())
    assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), f"seed {seed}: the child failed"
    steps = planned_steps(state, seed)
    states = [state, *(next(steps)[1] for _ in range(acknowledged + 1))]
    with beatmark.open(folder) as on_disk:
        assert not on_disk.warnings, (seed, on_disk.warnings)
    with beatmark.open(folder, recover=True) as review:
        recovered = state_of(review)
        # The step that was under way may or may not have happened.
        assert recovered in states[-2:], (seed, recovered, states[-2:])
        assert not review.warnings, (seed, review.warnings)
        if seed % 3 == 0:
            review.save()
            assert state_of(beatmark.open(folder)) == recovered, seed
    return recovered, acknowledged


if __name__ == "__main__":
    recording = Path(sys.argv[1])
    current, total = state_of(beatmark.open(recording)), 0
    for number in range(int(sys.argv[2]), int(sys.argv[3])):
        current, count = kill_once(recording, current, number)
        total += count
    print(total)
