"""Training movement classes, scoring them on windows that they were not trained on, and applying them."""

from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray

from beatmark.plugin import Bools, Context, Input, Message, Parameter, PluginError, Spans, Table, plugin, report_note
from beatmark_plugins.common.batches import batches
from beatmark_plugins.common.labels import spans_of_labels
from beatmark_plugins.common.usable import marked_on
from beatmark_plugins.motion.acceleration import (
    ACTIVE_G2,
    WINDOW_S,
    ActiveAbove,
    Axes,
    Directions,
    DownReadings,
    UpReadings,
    UprightAt,
    accelerometer,
)
from beatmark_plugins.motion.activity import ACTIVE, STATES, states_of
from beatmark_plugins.motion.movement.examples import Examples, gather_examples
from beatmark_plugins.motion.movement.features import SELECTIONS, all_features, features_of
from beatmark_plugins.motion.movement.model import Classifier, MovementModel, Normalisation, Scaling
from beatmark_plugins.motion.movement.ranking import rank_features
from beatmark_plugins.motion.movement.storage import model_in, model_table, read_model_file

_FOLDS = 5
_RANKING_CAPTION = "The features in the order of how well they tell the classes apart."
_SCORE_CAPTION = "How the model classifies windows that it was not trained on."


@plugin(
    "movement-train",
    title="Train movement classes",
    summary="Learns movements such as walking or stairs from labelled spans, and tests itself on held-out ones.",
    method="It trains the classifier '{classifier}' on features of the acceleration (after Volmer 2010), and tests "
    "it on windows that were held out.",
)
def movement_train(
    acceleration: Axes,
    labels: Annotated[Spans, Input("Labelled spans", named=r"label|class|klasse")],
    *,
    features: Annotated[
        Literal["R1", "R2", "R3", "all"], Parameter("Features", help="A published selection, or all candidates.")
    ] = "R1",
    best_count: Annotated[
        int | None,
        Parameter("Keep the best", minimum=1, help="How many of the ranked features to use; by default all."),
    ] = None,
    classifier: Annotated[
        Classifier, Parameter("Classifier", help="Maximum likelihood, or three nearest neighbours.")
    ] = "gaussian",
    normalisation: Annotated[Normalisation, Parameter("Normalisation")] = "z-score",
    active_above_g2: ActiveAbove = ACTIVE_G2,
    axes: Directions = "x y z",
    upright_at_s: UprightAt = None,
    up_readings: UpReadings = "",
    down_readings: DownReadings = "",
    context: Context | None = None,
) -> list[Table]:
    """Return the model, its score and the ranking of the features (Volmer 2010). Each span's kind is its class.

    The score comes from up to five rounds, each of which holds out whole spans. Scaling and the choice of features are
    learnt anew in each round. The model that is returned has learnt from all spans.
    """
    sensor = accelerometer(acceleration, axes, upright_at_s, up_readings, down_readings, context)
    names = all_features() if features == "all" else SELECTIONS[features]
    examples = gather_examples(sensor, labels, marked_on(context, *acceleration), names, active_above_g2)

    def ranking(used: Bools) -> list[int]:
        values, grouped = examples.values[used], used & (examples.groups >= 0)
        scaled = Scaling.fitted(values, normalisation)(examples.values[grouped])
        return [int(column) for column in rank_features(scaled, examples.labels[grouped], examples.groups[grouped])]

    def fit(used: Bools, ranked: list[int] | None = None) -> MovementModel:
        columns = (ranked or ranking(used))[:best_count] if best_count else list(range(len(names)))
        values, kept = examples.values[used][:, columns], [names[column] for column in columns]
        return MovementModel.trained(
            kept, values, examples.labels[used], classifier=classifier, normalisation=normalisation
        )

    predicted = _held_out_predictions(examples, names, fit)
    everything = np.ones(len(predicted), dtype=bool)
    ranked = ranking(everything)
    model = fit(everything, ranked)
    if classifier == "gaussian" and min(np.unique(examples.labels, return_counts=True)[1]) < 3 * len(model.features):
        report_note("A class has few windows for so many features. Label more, keep fewer, or try nearest neighbours.")
    rows: list[list[str | float | None]] = [
        [rank, names[column], Message("yes" if names[column] in model.features else "no")]
        for rank, column in enumerate(ranked, 1)
    ]
    return [
        model_table(model, active_above_g2=active_above_g2),
        _score_table(examples, predicted),
        Table(["rank", "feature", "used"], rows, name="movement_ranking", caption=_RANKING_CAPTION),
    ]


def _held_out_predictions(
    examples: Examples, names: tuple[str, ...], fit: Callable[[Bools], MovementModel]
) -> NDArray[np.str_]:
    """Deal each class's groups to the rounds in turn, so that every round is trained on every class."""
    folds = np.full(len(examples.labels), -1)
    for name in examples.held_out_as:
        own = (examples.labels == name) & (examples.groups >= 0)
        folds[own] = np.unique(examples.groups[own], return_inverse=True)[1] % _FOLDS
    predicted = np.full_like(examples.labels, "")
    for fold, _ in batches(int(folds.max()) + 1, 1, (0.4, 0.9)):
        model = fit((folds != fold) & (folds >= 0))
        tested = examples.values[folds == fold][:, [names.index(feature) for feature in model.features]]
        predicted[folds == fold] = np.array(list(model.rows))[model.classify(tested)]
    return predicted


def _score_table(examples: Examples, predicted: NDArray[np.str_]) -> Table:
    classes, right = list(examples.held_out_as), predicted == examples.labels
    rows: list[list[str | float | None]] = []
    for name in [*classes, None]:
        own = (predicted != "") & ((examples.labels == name) | (name is None))
        taken_as = [int(np.sum(predicted[own] == other)) for other in classes]
        held_out_as = examples.held_out_as.get(name or "")
        rows.append([name or Message("all"), 100 * float(right[own].mean()), int(own.sum()), held_out_as, *taken_as])
    text = "{0:.1f} % of held-out windows are right. Expect less for another person or sensor position."
    report_note(text, rows[-1][1])
    headings = ["class", "right_percent", "windows", "held_out_as"]
    headings += [Message("taken as {0}", name) for name in classes]
    return Table(headings, rows, name="movement_score", caption=_SCORE_CAPTION)


@plugin(
    "movement-classify",
    title="Apply movement classes",
    summary="Names each movement with a trained model, and each rest by its posture.",
    margin_s=WINDOW_S,
)
def movement_classify(
    acceleration: Axes,
    model: Annotated[Table | None, Input("Model", named=r"model$|model_?\d+$")] = None,
    *,
    model_file: Annotated[
        str, Parameter("Model file", help="The path of a model's CSV file, such as one in another recording's folder.")
    ] = "",
    axes: Directions = "x y z",
    upright_at_s: UprightAt = None,
    up_readings: UpReadings = "",
    down_readings: DownReadings = "",
    context: Context | None = None,
) -> Spans:
    """Return spans of postures and classes. Every active window gets one of the model's classes, whatever it was."""
    table = read_model_file(model_file.strip()) if model_file.strip() else model
    if table is None:
        raise PluginError("There is no model. Make one with movement-train, and name it as input or as model_file.")
    trained, active_above_g2 = model_in(table)
    sensor = accelerometer(acceleration, axes, upright_at_s, up_readings, down_readings, context)
    states = np.empty(len(sensor.starts_s), dtype=np.int64)
    for numbers, windows in sensor.windows():
        found = states_of(windows, active_above_g2)
        if (active := found == ACTIVE).any():
            found[active] = len(STATES) + trained.classify(features_of(windows[active], trained.features))
        states[numbers] = found
    return spans_of_labels(states, [*STATES, *trained.rows], sensor.edges_s, name=f"{sensor.name}_movement")
