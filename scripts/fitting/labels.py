"""Fit the network that labels beats with PyTorch, from a seed, and write its weights to the resources.

    cd scripts && uv run --group fitting python -m fitting.labels    # or with --cross-validate, which writes nothing

Each example is made from one third of the subjects alone. So a fit to two thirds can be scored on the third.
The examples take about 7 GB of memory.
"""

import argparse
import re

import numpy as np
import torch
from torch.nn import functional

from beatmark.dsp.labelling import classify_beats
from beatmark.dsp.labelling.network import BLOCK, CLASSES, LAYERS, SHAPE_FEATURES, Features, Operations, connect
from fitting import ROOT
from fitting.label_examples import UNKNOWN, LabelExamples, subjects
from support.label_scores import class_scores, confusion, overlap_s, scores
from support.wfdb_records import load_record

_FOLDS = 3
_SHARDS, _SHARD = 10, 500  # of each fold, and the examples in one
_FITS, _STEPS, _BATCH = 3, 5000, 12
_LEARNING_RATE = 0.01
_FEATURE_NOISE = 0.1  # in standard deviations
# The same for all beats of an example, so that few patients' shapes stand for many. It harms the rhythm's features.
_PATIENT_NOISE = {"lead": 0.3, "stem": 0.0}
_RHYTHM_WEIGHT = 0.3
_S_ODDS = 0.5  # the examples hold far more S than patients do; 0.25 to 0.5 score alike in cross-validation


def folds_of(everyone):
    def patient(subject):
        return re.sub(r"(data_\d+)_\d+", r"\1", subject.name)

    patients = list(dict.fromkeys(map(patient, everyone)))
    return [[each for each in everyone if patients.index(patient(each)) % _FOLDS == fold] for fold in range(_FOLDS)]


def make_shard(examples, seed):
    """Return the four features, the classes and the fibrillation, each padded to two leads and a whole block."""
    rng, rows = np.random.default_rng(seed), []
    for _ in range(_SHARD):
        (shapes, shown, rhythm, alike, groups), classes, fibrillates = examples(rng)
        leads, beats = (0, 2 - len(shapes)), (0, BLOCK - len(classes))
        padded = np.pad(shapes, (leads, beats, (0, 0))), np.pad(shown, (leads, beats)), np.pad(rhythm, (beats, (0, 0)))
        targets = (np.pad(each.astype(int), beats, constant_values=UNKNOWN) for each in (classes, fibrillates))
        rows.append(
            [
                torch.from_numpy(each).bfloat16()
                for each in (*padded, np.pad(alike, beats), np.pad(groups, ((0, 0), beats)), *targets)
            ]
        )
    return [torch.stack(column) for column in zip(*rows, strict=True)]


def fit(shards, steps, seed):
    fits = [fit_once(shards, steps, _FITS * seed + number) for number in range(_FITS)]
    return {name: np.stack([each[name] for each in fits]) for name in LAYERS}


def fit_once(shards, steps, seed):
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    rng = np.random.default_rng(seed)
    shapes = torch.cat([shard[0][:50][shard[1][:50] > 0] for shard in shards]).float().view(-1, SHAPE_FEATURES)
    rhythm = torch.cat([shard[2][:50][shard[6][:50] >= 0] for shard in shards]).float()
    scales = {name: (each.mean(0), each.std(0)) for name, each in (("lead", shapes), ("stem", rhythm))}
    layers = {name: torch.nn.Linear(*size) for name, size in LAYERS.items()}
    hidden = [layer.weight for name, layer in layers.items() if name != "head"]
    others = [layers["head"].weight, *(layer.bias for layer in layers.values())]
    optimisers = [
        torch.optim.Muon(hidden, lr=_LEARNING_RATE, weight_decay=0.05),
        torch.optim.AdamW(others, lr=_LEARNING_RATE / 3),
    ]
    schedules = [torch.optim.lr_scheduler.LambdaLR(o, lambda n: min((n + 1) / 30, 1 - n / steps)) for o in optimisers]
    noise, total = _FEATURE_NOISE * torch.randn(2 * _BATCH * 2 * BLOCK * SHAPE_FEATURES).bfloat16(), 0

    def scaled(values, name):
        mean, deviation = (each.bfloat16() for each in scales[name])
        patient = (_PATIENT_NOISE[name] * torch.randn(*values.shape[:-2], 1, values.shape[-1])).bfloat16()
        own = noise[rng.integers(len(noise) // 2) :][: values.numel()].view(values.shape)
        return own.addcmul(values, 1 / deviation).add_(patient - mean / deviation)

    for step in range(1, steps + 1):
        chosen = [(shards[rng.integers(len(shards))], rng.integers(_SHARD)) for _ in range(_BATCH)]
        shapes, shown, rhythm, alike, groups, classes, fibrillates = (
            torch.stack([shard[n][row] for shard, row in chosen]) for n in range(7)
        )
        present = (fibrillates >= 0).bfloat16()[..., None]
        operations = Operations(
            linear=lambda name, values: layers[name](values),
            rectify=torch.relu,
            sigmoid=torch.sigmoid,
            join=lambda parts: torch.cat(parts, -1),
            shift=lambda values, by, present=present: functional.pad(values * present, (0, 0, by, -by)),
        )
        with torch.autocast("cpu", torch.bfloat16):
            outputs = connect(
                Features(scaled(shapes, "lead"), shown, scaled(rhythm, "stem"), alike, groups), operations
            ).float()
        labelling = functional.cross_entropy(
            outputs[..., :-1].flatten(0, 1), classes.long().flatten(), ignore_index=UNKNOWN
        )
        marking = functional.binary_cross_entropy_with_logits(
            outputs[..., -1], fibrillates.float().clamp(min=0), present[..., 0].float()
        )
        (labelling + _RHYTHM_WEIGHT * marking).backward()
        torch.nn.utils.clip_grad_norm_(hidden + others, 1)
        for optimiser, schedule in zip(optimisers, schedules, strict=True):
            optimiser.step()
            optimiser.zero_grad()
            schedule.step()
        total += np.array([labelling.item(), marking.item()])
        if step % 500 == 0:
            print(f"step {step} of {steps}: losses {total / 500}", flush=True)
            total = 0
    return _plain_weights(layers, scales)


def _plain_weights(layers, scales):
    """The features' scaling goes into the layers that read them."""
    weights = {}
    for name, layer in layers.items():
        kernel, bias = layer.weight.detach().T.clone(), layer.bias.detach().clone()
        if name in scales:
            mean, deviation = (each.bfloat16().float() for each in scales[name])
            kernel[-len(mean) :] /= deviation[:, None]
            bias -= mean @ kernel[-len(mean) :]
        if name == "head":
            bias[CLASSES.index("S")] += np.log(_S_ODDS)
        weights[name] = torch.vstack([kernel, bias]).numpy()
    return weights


def cross_validate(folds, shards, steps, seed):
    counts, seconds = 0, 0
    for fold, unseen in enumerate(folds):
        weights = fit([shard for other, own in enumerate(shards) if other != fold for shard in own], steps, seed)
        for subject in (each for each in unseen if each.labelled):
            record = load_record(subject.name)
            found = classify_beats(record.channels, subject.strip.times_s, weights=weights)
            counts += confusion(record, subject.strip.times_s, found.labels)
            seconds += overlap_s(record, found.irregular)
    for name, found in (*((name, class_scores(counts, name)) for name in "VS"), ("Fibrillation", scores(*seconds))):
        print("{}: Se {:.1f} %, +P {:.1f} %, F1 {:.1f} %".format(name, *np.array(found, float)))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cross-validate", action="store_true")
    parser.add_argument("--steps", type=int, default=_STEPS)
    parser.add_argument("--shards", type=int, default=_SHARDS, help=f"of {_SHARD} examples, for each fold")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    folds = folds_of(subjects())
    shards = [
        [make_shard(examples, (options.seed, fold, number)) for number in range(options.shards)]
        for fold, examples in enumerate(map(LabelExamples, folds))
    ]
    if options.cross_validate:
        cross_validate(folds, shards, options.steps, options.seed)
    else:
        weights = fit([shard for own in shards for shard in own], options.steps, options.seed)
        np.savez(ROOT / "resources" / "beatmark_resources" / "networks" / "labels.npz", **weights)


if __name__ == "__main__":
    main()
