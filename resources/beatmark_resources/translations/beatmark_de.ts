<?xml version='1.0' encoding='utf-8'?>
<!DOCTYPE TS>
<TS version="2.1" language="de" sourcelanguage="en">
  <context>
    <name>Beatmark</name>
    <message>
      <source> (through {0})</source>
      <translation> (über {0})</translation>
    </message>
    <message>
      <source> at {0}</source>
      <translation> bei {0}</translation>
    </message>
    <message>
      <source> in all {0} recordings</source>
      <translation> in allen {0} Aufnahmen</translation>
    </message>
    <message>
      <source> in {0} of {1} recordings</source>
      <translation> in {0} von {1} Aufnahmen</translation>
    </message>
    <message>
      <source>&amp;Analyse</source>
      <translation>Ana&amp;lyse</translation>
    </message>
    <message>
      <source>&amp;Channel</source>
      <translation>&amp;Kanal</translation>
    </message>
    <message>
      <source>&amp;Detect</source>
      <translation>&amp;Erkennen</translation>
    </message>
    <message>
      <source>&amp;Edit</source>
      <translation>&amp;Bearbeiten</translation>
    </message>
    <message>
      <source>&amp;File</source>
      <translation>&amp;Datei</translation>
    </message>
    <message>
      <source>&amp;Go</source>
      <translation>&amp;Gehe zu</translation>
    </message>
    <message>
      <source>&amp;Help</source>
      <translation>&amp;Hilfe</translation>
    </message>
    <message>
      <source>&amp;Review</source>
      <translation>&amp;Prüfen</translation>
    </message>
    <message>
      <source>&amp;Track</source>
      <translation>&amp;Spur</translation>
    </message>
    <message>
      <source>&amp;View</source>
      <translation>&amp;Ansicht</translation>
    </message>
    <message>
      <source>'{0}' has no input.</source>
      <translation>Für „{0}“ fehlt ein Eingang.</translation>
    </message>
    <message>
      <source>'{0}' needs at least {1} inputs, and these sensors give {2}.</source>
      <translation>„{0}“ braucht mindestens {1} Eingaben, diese Sensoren liefern {2}.</translation>
    </message>
    <message>
      <source>'{0}' needs at least {1} inputs.</source>
      <translation>„{0}“ braucht mindestens {1} Eingänge.</translation>
    </message>
    <message>
      <source>'{0}' needs beats in one of these sensors: {1}.</source>
      <translation>„{0}“ braucht Schläge in einem dieser Sensoren: {1}.</translation>
    </message>
    <message>
      <source>'{0}' takes a {1}, and {2} is none. Choose from: {3}.</source>
      <translation>„{0}“ verlangt den Typ {1}, und {2} passt nicht dazu. Zur Wahl stehen: {3}.</translation>
    </message>
    <message>
      <source>+P alone (%)</source>
      <translation>+P allein (%)</translation>
    </message>
    <message>
      <source>+P median (%)</source>
      <translation>+P, Median (%)</translation>
    </message>
    <message>
      <source>+P range (%)</source>
      <translation>+P, Spannweite (%)</translation>
    </message>
    <message>
      <source>--start {0} lies after the recording's end, {1} s.</source>
      <translation>--start {0} liegt hinter dem Ende der Aufnahme bei {1} s.</translation>
    </message>
    <message>
      <source>1 event</source>
      <translation>1 Ereignis</translation>
    </message>
    <message>
      <source>1 unsaved edit</source>
      <translation>1 Änderung ungespeichert</translation>
    </message>
    <message>
      <source>1 where the track was in use and had the beat.</source>
      <translation>1, wo die Spur verwendet wurde und den Schlag hatte.</translation>
    </message>
    <message>
      <source>1 where the trigger gave the beat or its time.</source>
      <translation>1, wo der Trigger den Schlag oder seine Zeit ergab.</translation>
    </message>
    <message>
      <source>10 20 50, or from:to:count</source>
      <translation>10 20 50 oder von:bis:Anzahl</translation>
    </message>
    <message>
      <source>90th percentile (ms)</source>
      <translation>90. Perzentil (ms)</translation>
    </message>
    <message>
      <source>95 % CI from</source>
      <translation>95-%-KI von</translation>
    </message>
    <message>
      <source>95 % CI to</source>
      <translation>95-%-KI bis</translation>
    </message>
    <message>
      <source>95 % CI {0} to {1}</source>
      <translation>95-%-KI {0} bis {1}</translation>
    </message>
    <message>
      <source>? or a flat tick: only suggested.</source>
      <translation>? oder liegender Strich: nur vorgeschlagen.</translation>
    </message>
    <message>
      <source>?: only suggested.</source>
      <translation>?: nur vorgeschlagen.</translation>
    </message>
    <message>
      <source>A CSV file holds tracks, or else one signal, series or table. Choose one entry.</source>
      <translation>Eine CSV-Datei enthält entweder Spuren oder ein Signal, eine Wertereihe oder eine Tabelle. Wählen Sie einen Eintrag.</translation>
    </message>
    <message>
      <source>A JSON file may have at most {0} MiB. Save the values as CSV.</source>
      <translation>Eine JSON-Datei darf höchstens {0} MiB groß sein. Speichern Sie die Werte als CSV.</translation>
    </message>
    <message>
      <source>A WFDB annotation file holds one track of beats. Choose one entry from: {0}.</source>
      <translation>Eine WFDB-Annotationsdatei enthält eine Spur mit Schlägen. Wählen Sie einen dieser Einträge: {0}.</translation>
    </message>
    <message>
      <source>A beat that is {0} % alike has no trigger ({1} to go)</source>
      <translation>Ein zu {0} % ähnlicher Schlag hat keinen Trigger (noch {1})</translation>
    </message>
    <message>
      <source>A class has few windows for so many features. Label more, keep fewer, or try nearest neighbours.</source>
      <translation>Eine Klasse hat für so viele Merkmale wenige Fenster. Markieren Sie mehr, behalten Sie weniger Merkmale, oder versuchen Sie nächste Nachbarn.</translation>
    </message>
    <message>
      <source>A comment lies in a block that does not exist.</source>
      <translation>Ein Kommentar liegt in einem Block, den es nicht gibt.</translation>
    </message>
    <message>
      <source>A comparison takes two phases, and there is only {0}. {1}</source>
      <translation>Ein Vergleich braucht zwei Phasen, es gibt aber nur {0}. {1}</translation>
    </message>
    <message>
      <source>A likelier beat lies {0} ms from this trigger</source>
      <translation>Ein wahrscheinlicherer Schlag liegt {0} ms neben diesem Trigger</translation>
    </message>
    <message>
      <source>A likelier breath lies {0} s from this trigger</source>
      <translation>Ein wahrscheinlicherer Atemzug liegt {0} s neben diesem Trigger</translation>
    </message>
    <message>
      <source>A likely beat has no trigger</source>
      <translation>Ein wahrscheinlicher Schlag hat keinen Trigger</translation>
    </message>
    <message>
      <source>A likely breath has no trigger</source>
      <translation>Ein wahrscheinlicher Atemzug hat keinen Trigger</translation>
    </message>
    <message>
      <source>A longer one in the start phase means that the PPG failed.</source>
      <translation>Ein längeres in der Startphase bedeutet, dass das PPG ausgefallen ist.</translation>
    </message>
    <message>
      <source>A manoeuvre includes the first 3 s of the free breathing after it.</source>
      <translation>Zu einem Manöver zählen die ersten 3 s der freien Atmung danach.</translation>
    </message>
    <message>
      <source>A moment of standing still, by which the lean is corrected.</source>
      <translation>Ein Zeitpunkt ruhigen Stehens, mit dem die Neigung korrigiert wird.</translation>
    </message>
    <message>
      <source>A new recording</source>
      <translation>Eine neue Aufnahme</translation>
    </message>
    <message>
      <source>A page needs a signal. Tick one in the list on the left.</source>
      <translation>Eine Seite braucht ein Signal. Wählen Sie links in der Liste eines aus.</translation>
    </message>
    <message>
      <source>A published selection, or all candidates.</source>
      <translation>Eine publizierte Auswahl oder alle Kandidaten.</translation>
    </message>
    <message>
      <source>A question mark or a hollow mark is a suggestion. Y confirms the selected labels.</source>
      <translation>Fragezeichen und hohle Marken sind Vorschläge. Y bestätigt die Auswahl.</translation>
    </message>
    <message>
      <source>A reference phase needs a track of phases as input, and a scope other than events.</source>
      <translation>Eine Referenzphase braucht eine Spur mit Phasen als Eingang und einen anderen Umfang als Ereignisse.</translation>
    </message>
    <message>
      <source>A rough value will do. It only tells a small animal's heart from a human one.</source>
      <translation>Ein grober Wert genügt. Er unterscheidet nur das Herz eines Kleintiers von dem eines Menschen.</translation>
    </message>
    <message>
      <source>A sheet may have at most {0} cells. Save it as CSV, which may have any length.</source>
      <translation>Ein Tabellenblatt darf höchstens {0} Zellen haben. Speichern Sie es als CSV, das beliebig lang sein darf.</translation>
    </message>
    <message>
      <source>A shorter one in the start phase means that the PPG failed.</source>
      <translation>Ein kürzeres in der Startphase bedeutet, dass das PPG ausgefallen ist.</translation>
    </message>
    <message>
      <source>A signal</source>
      <translation>Ein Signal</translation>
    </message>
    <message>
      <source>A signal has a negative number of samples.</source>
      <translation>Ein Signal hat eine negative Zahl von Abtastwerten.</translation>
    </message>
    <message>
      <source>A single beat's value is empty where its wave is unusable, or for a reason in the main table's notes.</source>
      <translation>Der Wert eines einzelnen Schlags ist leer, wo seine Welle unbrauchbar ist, oder aus einem Grund, den die Hinweise der Haupttabelle nennen.</translation>
    </message>
    <message>
      <source>A single pleth channel cannot give SpO2, and there is only {0}. {1} If the recording has both, name them as inputs, red first.</source>
      <translation>Ein einzelner Pleth-Kanal ergibt kein SpO2, und es gibt nur {0}. {1} Hat die Aufnahme beide, geben Sie sie als Eingänge an, Rot zuerst.</translation>
    </message>
    <message>
      <source>A span must end after it starts, but this one runs from {0} to {1} s.</source>
      <translation>Ein Abschnitt muss nach seinem Beginn enden, dieser reicht aber von {0} bis {1} s.</translation>
    </message>
    <message>
      <source>A spreadsheet has split its numbers at their decimal commas. Use the original file.</source>
      <translation>Eine Tabellenkalkulation hat die Zahlen an ihren Dezimalkommas getrennt. Verwenden Sie die Originaldatei.</translation>
    </message>
    <message>
      <source>A step of {0} s gives {1} windows, and {2} are the most. {3}</source>
      <translation>Ein Schritt von {0} s ergibt {1} Fenster, möglich sind höchstens {2}. {3}</translation>
    </message>
    <message>
      <source>A stretch that loses more of its intervals to cleaning is left undefined.</source>
      <translation>Ein Abschnitt, der durch die Bereinigung mehr Intervalle verliert, bleibt undefiniert.</translation>
    </message>
    <message>
      <source>A strip</source>
      <translation>Ein Streifen</translation>
    </message>
    <message>
      <source>A sweep needs a plugin with parameters, and a track to serve as the reference.</source>
      <translation>Eine Messreihe braucht ein Plugin mit Parametern und eine Spur als Referenz.</translation>
    </message>
    <message>
      <source>A wave between the triggers might have been missed</source>
      <translation>Eine Welle zwischen den Triggern wurde vielleicht übersehen</translation>
    </message>
    <message>
      <source>About Beatmark</source>
      <translation>Über Beatmark</translation>
    </message>
    <message>
      <source>About {0} rows share each stamp. They are spaced evenly.</source>
      <translation>Etwa {0} Zeilen teilen sich je einen Zeitstempel. Sie werden gleichmäßig verteilt.</translation>
    </message>
    <message>
      <source>Acceleration</source>
      <translation>Beschleunigung</translation>
    </message>
    <message>
      <source>Acceleration above this is motion.</source>
      <translation>Beschleunigung darüber gilt als Bewegung.</translation>
    </message>
    <message>
      <source>Accept (Enter)</source>
      <translation>Annehmen (Eingabe)</translation>
    </message>
    <message>
      <source>Accept all</source>
      <translation>Alle annehmen</translation>
    </message>
    <message>
      <source>Accept proposed artefacts ({0})</source>
      <translation>Vorgeschlagene Artefakte annehmen ({0})</translation>
    </message>
    <message>
      <source>Accuracy of the movement model</source>
      <translation>Treffsicherheit des Bewegungsmodells</translation>
    </message>
    <message>
      <source>Active above</source>
      <translation>Aktiv über</translation>
    </message>
    <message>
      <source>Activity and posture</source>
      <translation>Aktivität und Körperlage</translation>
    </message>
    <message>
      <source>Adaptive threshold</source>
      <translation>Adaptive Schwelle</translation>
    </message>
    <message>
      <source>Add a beat exactly at the cursor</source>
      <translation>Schlag genau am Cursor setzen</translation>
    </message>
    <message>
      <source>Add a beat on the nearest peak</source>
      <translation>Schlag auf die nächste Spitze setzen</translation>
    </message>
    <message>
      <source>Add a trigger</source>
      <translation>Trigger setzen</translation>
    </message>
    <message>
      <source>Add another device's signals</source>
      <translation>Signale eines weiteren Geräts hinzufügen</translation>
    </message>
    <message>
      <source>Add another device's signals…</source>
      <translation>Signale eines weiteren Geräts hinzufügen…</translation>
    </message>
    <message>
      <source>Add them all</source>
      <translation>Alle hinzufügen</translation>
    </message>
    <message>
      <source>Add {0} at {1}</source>
      <translation>{0} bei {1} hinzufügen</translation>
    </message>
    <message>
      <source>Add {0} beats like the one at {1}</source>
      <translation>{0} Schläge wie den bei {1} hinzufügen</translation>
    </message>
    <message>
      <source>Added to an ECG trigger.</source>
      <translation>Wird zu einem EKG-Trigger addiert.</translation>
    </message>
    <message>
      <source>Added to other sensors</source>
      <translation>Zu anderen Sensoren hinzugenommen</translation>
    </message>
    <message>
      <source>Adds a table with every feature of up to 10,000 single beats.</source>
      <translation>Ergänzt eine Tabelle mit allen Merkmalen von bis zu 10 000 einzelnen Schlägen.</translation>
    </message>
    <message>
      <source>After it (ms)</source>
      <translation>Danach (ms)</translation>
    </message>
    <message>
      <source>Age (years)</source>
      <translation>Alter (Jahre)</translation>
    </message>
    <message>
      <source>Align two devices</source>
      <translation>Zwei Geräte synchronisieren</translation>
    </message>
    <message>
      <source>All</source>
      <translation>Alles</translation>
    </message>
    <message>
      <source>All beats</source>
      <translation>Alle Schläge</translation>
    </message>
    <message>
      <source>All events ({0})</source>
      <translation>Alle Ereignisse ({0})</translation>
    </message>
    <message>
      <source>All files</source>
      <translation>Alle Dateien</translation>
    </message>
    <message>
      <source>All results are up to date.</source>
      <translation>Alle Ergebnisse sind aktuell.</translation>
    </message>
    <message>
      <source>All reviews are finished. Go on to Comparison and report.</source>
      <translation>Alle Prüfungen sind abgeschlossen. Weiter geht es mit „Vergleich und Bericht“.</translation>
    </message>
    <message>
      <source>All saved</source>
      <translation>Alles gespeichert</translation>
    </message>
    <message>
      <source>All {0} in its folder, as saved</source>
      <translation>Alle {0} im Ordner, wie gespeichert</translation>
    </message>
    <message>
      <source>Already in the study: {0}.</source>
      <translation>Schon in der Studie: {0}.</translation>
    </message>
    <message>
      <source>Also changes the labels that a person or another program gave. Undo takes it back.</source>
      <translation>Ändert auch Labels, die eine Person oder ein anderes Programm vergeben hat. Das lässt sich rückgängig machen.</translation>
    </message>
    <message>
      <source>Also keep the delays, qualities and selections.</source>
      <translation>Auch Verzögerungen, Qualitäten und Auswahl behalten.</translation>
    </message>
    <message>
      <source>Also save the reason for each beat, and each input's weight over time.</source>
      <translation>Speichert auch den Grund für jeden Schlag und das Gewicht jedes Eingangs über die Zeit.</translation>
    </message>
    <message>
      <source>Also step to labels that differ</source>
      <translation>Auch abweichende Labels anspringen</translation>
    </message>
    <message>
      <source>Amplitude</source>
      <translation>Amplitude</translation>
    </message>
    <message>
      <source>An axis cannot read the same pointing up and pointing down.</source>
      <translation>Eine Achse kann nach oben und nach unten nicht denselben Wert zeigen.</translation>
    </message>
    <message>
      <source>An estimate of the false and missed beats in the doubts that are still open.</source>
      <translation>Eine Schätzung der falschen und fehlenden Schläge in den noch offenen Zweifelsfällen.</translation>
    </message>
    <message>
      <source>An interval of {0} s or more that no artefact or gap touches.</source>
      <translation>Ein Intervall ab {0} s, das kein Artefakt und keine Lücke berührt.</translation>
    </message>
    <message>
      <source>Analyse</source>
      <translation>Analyse</translation>
    </message>
    <message>
      <source>And {0} more.</source>
      <translation>Und {0} weitere.</translation>
    </message>
    <message>
      <source>Annotations that cannot be read are left out: {0}.</source>
      <translation>Nicht lesbare Annotationen werden ausgelassen: {0}.</translation>
    </message>
    <message>
      <source>Another lag fits almost as well: a regular pulse is ambiguous by whole beats.</source>
      <translation>Ein anderer Versatz passt fast ebenso gut: Ein regelmäßiger Puls ist um ganze Schläge mehrdeutig.</translation>
    </message>
    <message>
      <source>Another plugin is still running.</source>
      <translation>Ein anderes Plugin läuft noch.</translation>
    </message>
    <message>
      <source>Another program has changed labels. {0} that were only suggested can no longer be told from given ones.</source>
      <translation>Ein anderes Programm hat Labels geändert. {0} nur vorgeschlagene lassen sich nicht mehr von vergebenen unterscheiden.</translation>
    </message>
    <message>
      <source>Another program has dropped the notes on {0}, such as which beats are manual. They can be put back.</source>
      <translation>Ein anderes Programm hat die Angaben zu {0} entfernt, etwa welche Schläge von Hand gesetzt sind. Sie lassen sich wieder eintragen.</translation>
    </message>
    <message>
      <source>Another program has dropped the result {0} from the header. Delete its file, and make it again.</source>
      <translation>Ein anderes Programm hat das Ergebnis {0} aus dem Header entfernt. Löschen Sie seine Datei und erzeugen Sie es neu.</translation>
    </message>
    <message>
      <source>Another program has dropped {0} from the header. The files are still there, and can be put back.</source>
      <translation>Ein anderes Programm hat {0} aus dem Header entfernt. Die Dateien sind noch da und lassen sich wieder eintragen.</translation>
    </message>
    <message>
      <source>Another program is saving to {0} and has not finished. Try again.</source>
      <translation>Ein anderes Programm speichert gerade in {0}. Versuchen Sie es erneut.</translation>
    </message>
    <message>
      <source>Another recording was at this path. Its unsaved edits are kept for it.</source>
      <translation>Unter diesem Pfad lag eine andere Aufnahme. Ihre ungespeicherten Änderungen bleiben für sie erhalten.</translation>
    </message>
    <message>
      <source>Another run is under way. Wait for its end, or cancel it.</source>
      <translation>Ein anderer Lauf ist im Gang. Warten Sie sein Ende ab, oder brechen Sie ihn ab.</translation>
    </message>
    <message>
      <source>Any 60 s, of which at least three quarters are free of artefacts and gaps.</source>
      <translation>Beliebige 60 s, davon mindestens drei Viertel ohne Artefakte und Lücken.</translation>
    </message>
    <message>
      <source>Any text, or a PhysioNet code: A atrial, L or R bundle branch block, / paced, E or j escape.</source>
      <translation>Beliebiger Text oder ein PhysioNet-Code: A atrial, L oder R Schenkelblock, / stimuliert, E oder j Ersatzschlag.</translation>
    </message>
    <message>
      <source>Apply movement classes</source>
      <translation>Bewegungsklassen anwenden</translation>
    </message>
    <message>
      <source>Approximate entropy</source>
      <translation>Approximative Entropie</translation>
    </message>
    <message>
      <source>Area</source>
      <translation>Fläche</translation>
    </message>
    <message>
      <source>Artefact</source>
      <translation>Artefakt</translation>
    </message>
    <message>
      <source>Artefact (%)</source>
      <translation>Artefakt (%)</translation>
    </message>
    <message>
      <source>Artefact marks on {0} are the cause in {1} of them.</source>
      <translation>Bei {1} davon sind Artefaktmarken auf {0} die Ursache.</translation>
    </message>
    <message>
      <source>Artefact on all channels</source>
      <translation>Artefakt auf allen Kanälen</translation>
    </message>
    <message>
      <source>Artefacts</source>
      <translation>Artefakte</translation>
    </message>
    <message>
      <source>As a share of the mean interval. Raise it for a long QT at a high heart rate.</source>
      <translation>Als Anteil des mittleren Intervalls. Erhöhen Sie ihn für eine lange QT-Zeit bei hoher Herzfrequenz.</translation>
    </message>
    <message>
      <source>As in EC57, F and Q do not count against the +P of V, nor Q against that of S.</source>
      <translation>Wie in EC57 zählen F und Q nicht gegen +P von V, und Q nicht gegen +P von S.</translation>
    </message>
    <message>
      <source>As the system</source>
      <translation>Wie das System</translation>
    </message>
    <message>
      <source>At a disagreement, Enter changes {0} to follow {1}; Space keeps it.</source>
      <translation>Bei einer Abweichung gleicht Eingabe {0} an {1} an; die Leertaste ändert nichts.</translation>
    </message>
    <message>
      <source>At about {0} bpm this is no human heart, and only those can be judged.</source>
      <translation>Mit etwa {0}/min ist dies kein menschliches Herz, und nur ein solches lässt sich beurteilen.</translation>
    </message>
    <message>
      <source>At rest</source>
      <translation>In Ruhe</translation>
    </message>
    <message>
      <source>At rest, and with manoeuvres</source>
      <translation>In Ruhe und mit Manövern</translation>
    </message>
    <message>
      <source>At {0} joints the pause is unknown or over an hour, and is left out. An interval across such a joint, and the clock time after it, are not real.</source>
      <translation>An {0} Nahtstellen ist die Pause unbekannt oder länger als eine Stunde und entfällt. Ein Intervall über eine solche Naht und die Uhrzeit danach sind nicht echt.</translation>
    </message>
    <message>
      <source>At {0} s the sensor does not read a steady 1 g. Choose a quieter moment.</source>
      <translation>Bei {0} s zeigt der Sensor nicht gleichbleibend 1 g. Wählen Sie einen ruhigeren Zeitpunkt.</translation>
    </message>
    <message>
      <source>Auto is 300 s, and 120 s around events.</source>
      <translation>Auto bedeutet 300 s, um Ereignisse herum 120 s.</translation>
    </message>
    <message>
      <source>Auto tracks the rate in a sensor with heartbeats, and else counts breaths.</source>
      <translation>Auto verfolgt die Frequenz bei einem Sensor mit Herzschlägen und zählt sonst die Atemzüge.</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automatisch</translation>
    </message>
    <message>
      <source>Automatic is standard, or two-pass if sensors see the beats late.</source>
      <translation>Automatisch heißt Standard, oder zweistufig, wenn Sensoren die Schläge spät sehen.</translation>
    </message>
    <message>
      <source>Axes</source>
      <translation>Achsen</translation>
    </message>
    <message>
      <source>Axis</source>
      <translation>Achse</translation>
    </message>
    <message>
      <source>Axis and lag of motion</source>
      <translation>Achse und Versatz der Bewegung</translation>
    </message>
    <message>
      <source>Axis {0} is input {1} of the acceleration, which has {2}.</source>
      <translation>Achse {0} ist Eingang {1} der Beschleunigung, die aber nur {2} hat.</translation>
    </message>
    <message>
      <source>BCG</source>
      <translation>BKG</translation>
    </message>
    <message>
      <source>BCG beats</source>
      <translation>BKG-Schläge</translation>
    </message>
    <message>
      <source>Back</source>
      <translation>Zurück</translation>
    </message>
    <message>
      <source>Back to the lanes</source>
      <translation>Zurück zur Detailansicht</translation>
    </message>
    <message>
      <source>Back to the study</source>
      <translation>Zurück zur Studie</translation>
    </message>
    <message>
      <source>Bandwidth (Hz)</source>
      <translation>Bandbreite (Hz)</translation>
    </message>
    <message>
      <source>Baseline wander is taken away.</source>
      <translation>Die Grundlinienschwankung ist entfernt.</translation>
    </message>
    <message>
      <source>Beat</source>
      <translation>Schlag</translation>
    </message>
    <message>
      <source>Beat {0} of {1} in this group</source>
      <translation>Schlag {0} von {1} in dieser Gruppe</translation>
    </message>
    <message>
      <source>Beatmark is a research tool, not a medical device.</source>
      <translation>Beatmark ist ein Forschungswerkzeug, kein Medizinprodukt.</translation>
    </message>
    <message>
      <source>Beatmark works on a copy in the Unisens format. The file stays as it is.</source>
      <translation>Beatmark arbeitet mit einer Kopie im Unisens-Format. Die Datei bleibt unverändert.</translation>
    </message>
    <message>
      <source>Beats</source>
      <translation>Schläge</translation>
    </message>
    <message>
      <source>Beats are</source>
      <translation>Schläge sind</translation>
    </message>
    <message>
      <source>Beats like this one</source>
      <translation>Ähnliche Schläge</translation>
    </message>
    <message>
      <source>Beats like this one that have no trigger: {0}.</source>
      <translation>Ähnliche Schläge ohne Trigger: {0}.</translation>
    </message>
    <message>
      <source>Beats measured</source>
      <translation>Gemessene Schläge</translation>
    </message>
    <message>
      <source>Beats split off into a group of their own: {0}.</source>
      <translation>In eine eigene Gruppe abgetrennte Schläge: {0}.</translation>
    </message>
    <message>
      <source>Beats to show</source>
      <translation>Gezeigte Schläge</translation>
    </message>
    <message>
      <source>Before the beat (ms)</source>
      <translation>Vor dem Schlag (ms)</translation>
    </message>
    <message>
      <source>Begin a blind reading…</source>
      <translation>Verblindete Befundung beginnen…</translation>
    </message>
    <message>
      <source>Begin the blind reading {0} from {1}</source>
      <translation>Verblindete Befundung {0} ausgehend von {1} beginnen</translation>
    </message>
    <message>
      <source>Between {0} and {1} s, many cycles have a second complex that may be a beat. Check them.</source>
      <translation>Zwischen {0} und {1} s haben viele Zyklen einen zweiten Komplex, der ein Schlag sein könnte. Prüfen Sie sie.</translation>
    </message>
    <message>
      <source>Bias (ms)</source>
      <translation>Bias (ms)</translation>
    </message>
    <message>
      <source>Bias {0} ms</source>
      <translation>Bias {0} ms</translation>
    </message>
    <message>
      <source>Bland–Altman analysis: each RR interval of a track minus the reference's, where both beats are matched and consecutive in both tracks. Missed and false beats therefore do not show here. The limits of agreement are the bias ± 1.96 SD, with the variance between subjects added to that within them. The figures cover all such intervals; a plot draws about {0} at most.</source>
      <translation>Bland-Altman-Analyse: jedes RR-Intervall einer Spur minus das der Referenz, wo beide Schläge zugeordnet sind und in beiden Spuren aufeinander folgen. Verpasste und falsche Schläge zeigen sich hier also nicht. Die Übereinstimmungsgrenzen sind der Bias ± 1,96 SD, wobei die Varianz zwischen den Personen zu der innerhalb addiert wird. Die Zahlen umfassen alle solchen Intervalle; ein Diagramm zeigt höchstens etwa {0}.</translation>
    </message>
    <message>
      <source>Blind reading</source>
      <translation>Verblindung</translation>
    </message>
    <message>
      <source>Blind reading: {0}. The other readers' tracks are hidden.</source>
      <translation>Verblindete Befundung: {0}. Die Spuren der anderen Befunder sind verborgen.</translation>
    </message>
    <message>
      <source>Blind second reading</source>
      <translation>Verblindete Zweitbefundung</translation>
    </message>
    <message>
      <source>Block length</source>
      <translation>Blocklänge</translation>
    </message>
    <message>
      <source>Blood pressure</source>
      <translation>Blutdruck</translation>
    </message>
    <message>
      <source>Bold: fewest errors.</source>
      <translation>Fett: die wenigsten Fehler.</translation>
    </message>
    <message>
      <source>Both need a signal with little motion.</source>
      <translation>Beide brauchen ein Signal mit wenig Bewegung.</translation>
    </message>
    <message>
      <source>Breath fusion</source>
      <translation>Atemzugfusion</translation>
    </message>
    <message>
      <source>Breath tracks</source>
      <translation>Atemzugspuren</translation>
    </message>
    <message>
      <source>Breathing rate</source>
      <translation>Atemfrequenz</translation>
    </message>
    <message>
      <source>Breathing rate (/min)</source>
      <translation>Atemfrequenz (/min)</translation>
    </message>
    <message>
      <source>Breathing rate from the ECG</source>
      <translation>Atemfrequenz aus dem EKG</translation>
    </message>
    <message>
      <source>Breaths</source>
      <translation>Atemzüge</translation>
    </message>
    <message>
      <source>Breaths a minute</source>
      <translation>Atemzüge pro Minute</translation>
    </message>
    <message>
      <source>Breaths take at least {0}.</source>
      <translation>Atemzüge brauchen mindestens {0}.</translation>
    </message>
    <message>
      <source>Bring all results up to date</source>
      <translation>Alle Ergebnisse aktualisieren</translation>
    </message>
    <message>
      <source>Building the overview: {0} %</source>
      <translation>Übersicht wird erstellt: {0} %</translation>
    </message>
    <message>
      <source>By default 200 for a PPG, else 250.</source>
      <translation>Vorgabe: 200 für ein PPG, sonst 250.</translation>
    </message>
    <message>
      <source>By hand</source>
      <translation>Von Hand</translation>
    </message>
    <message>
      <source>By its clock, it begins {0} s after the recording.</source>
      <translation>Nach ihrer Uhr beginnt die Liste {0} s nach der Aufzeichnung.</translation>
    </message>
    <message>
      <source>By time</source>
      <translation>Nach der Zeit</translation>
    </message>
    <message>
      <source>CSV: beats, RR intervals and artefacts, or one table</source>
      <translation>CSV: Schläge, RR-Intervalle und Artefakte oder eine Tabelle</translation>
    </message>
    <message>
      <source>CT diagnostics</source>
      <translation>CT-Diagnostik</translation>
    </message>
    <message>
      <source>CT screening</source>
      <translation>CT-Screening</translation>
    </message>
    <message>
      <source>CT verdict</source>
      <translation>Eignung fürs CT</translation>
    </message>
    <message>
      <source>Calibration a</source>
      <translation>Kalibrierung a</translation>
    </message>
    <message>
      <source>Calibration b</source>
      <translation>Kalibrierung b</translation>
    </message>
    <message>
      <source>Calibration c</source>
      <translation>Kalibrierung c</translation>
    </message>
    <message>
      <source>Calibration d</source>
      <translation>Kalibrierung d</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>Abbrechen</translation>
    </message>
    <message>
      <source>Cancel motion</source>
      <translation>Bewegung kompensieren</translation>
    </message>
    <message>
      <source>Cancelling brings no dependable gain for an ECG. Compare the beats found before and after.</source>
      <translation>Beim EKG bringt die Kompensation keinen verlässlichen Gewinn. Vergleichen Sie die vorher und nachher gefundenen Schläge.</translation>
    </message>
    <message>
      <source>Cancelling takes one to three axes of acceleration, not {0}.</source>
      <translation>Die Kompensation braucht eine bis drei Beschleunigungsachsen, nicht {0}.</translation>
    </message>
    <message>
      <source>Cannot read {0}: {1}.</source>
      <translation>{0} lässt sich nicht lesen: {1}.</translation>
    </message>
    <message>
      <source>Cannot write to {0}: the folder is gone. Is its drive still connected?</source>
      <translation>Schreiben nach {0} nicht möglich: Der Ordner ist verschwunden. Ist das Laufwerk noch verbunden?</translation>
    </message>
    <message>
      <source>Cannot write to {0}: {1}.</source>
      <translation>Schreiben nach {0} nicht möglich: {1}.</translation>
    </message>
    <message>
      <source>Capacitive ECG</source>
      <translation>Kapazitives EKG</translation>
    </message>
    <message>
      <source>Centre frequency (Hz)</source>
      <translation>Mittenfrequenz (Hz)</translation>
    </message>
    <message>
      <source>Centre of the energy</source>
      <translation>Schwerpunkt der Energie</translation>
    </message>
    <message>
      <source>Centre of the return map, x (%)</source>
      <translation>Zentrum der Return-Map, x (%)</translation>
    </message>
    <message>
      <source>Centre of the return map, y (%)</source>
      <translation>Zentrum der Return-Map, y (%)</translation>
    </message>
    <message>
      <source>Centre of the wavelet detail</source>
      <translation>Schwerpunkt des Wavelet-Details</translation>
    </message>
    <message>
      <source>Change</source>
      <translation>Änderung</translation>
    </message>
    <message>
      <source>Change (dB)</source>
      <translation>Änderung (dB)</translation>
    </message>
    <message>
      <source>Change them all</source>
      <translation>Alle ändern</translation>
    </message>
    <message>
      <source>Changed by someone else</source>
      <translation>Von jemand anderem geändert</translation>
    </message>
    <message>
      <source>Changes in the study's other recordings show only after an update.</source>
      <translation>Änderungen in den anderen Aufnahmen der Studie zeigen sich erst nach dem Aktualisieren.</translation>
    </message>
    <message>
      <source>Changes marked • are not saved yet.</source>
      <translation>Änderungen mit • sind noch nicht gespeichert.</translation>
    </message>
    <message>
      <source>Channel</source>
      <translation>Kanal</translation>
    </message>
    <message>
      <source>Channel above</source>
      <translation>Kanal darüber</translation>
    </message>
    <message>
      <source>Channel below</source>
      <translation>Kanal darunter</translation>
    </message>
    <message>
      <source>Channels</source>
      <translation>Kanäle</translation>
    </message>
    <message>
      <source>Channels and tracks</source>
      <translation>Kanäle und Spuren</translation>
    </message>
    <message>
      <source>Channels of one name were numbered in their order: {0}. Check that these are the same sensors in each recording.</source>
      <translation>Gleichnamige Kanäle wurden der Reihe nach nummeriert: {0}. Prüfen Sie, ob das in jeder Aufnahme dieselben Sensoren sind.</translation>
    </message>
    <message>
      <source>Choice of the pulse</source>
      <translation>Wahl des Pulses</translation>
    </message>
    <message>
      <source>Choose a channel first: point at it, or press ↑ or ↓.</source>
      <translation>Wählen Sie zuerst einen Kanal: Zeigen Sie darauf, oder drücken Sie ↑ oder ↓.</translation>
    </message>
    <message>
      <source>Choose a folder for the tables</source>
      <translation>Ordner für die Tabellen wählen</translation>
    </message>
    <message>
      <source>Choose a folder of recordings</source>
      <translation>Ordner mit Aufnahmen wählen</translation>
    </message>
    <message>
      <source>Choose a group in the Shapes panel first.</source>
      <translation>Wählen Sie zuerst unter „Formen“ eine Gruppe.</translation>
    </message>
    <message>
      <source>Choose a step of at least {0} s, or select a range.</source>
      <translation>Wählen Sie einen Schritt von mindestens {0} s oder einen Bereich.</translation>
    </message>
    <message>
      <source>Choose at least one input.</source>
      <translation>Wählen Sie mindestens eine Eingabe.</translation>
    </message>
    <message>
      <source>Choose from: {0}.</source>
      <translation>Zur Wahl stehen: {0}.</translation>
    </message>
    <message>
      <source>Choose its signal…</source>
      <translation>Signal wählen…</translation>
    </message>
    <message>
      <source>Choose one from Detect, Fuse or Analyse.</source>
      <translation>Wählen Sie eines unter Erkennen, Fusion oder Analyse.</translation>
    </message>
    <message>
      <source>Choose {0} for analyses</source>
      <translation>{0} für Analysen wählen</translation>
    </message>
    <message>
      <source>Choose…</source>
      <translation>Wählen…</translation>
    </message>
    <message>
      <source>Class</source>
      <translation>Klasse</translation>
    </message>
    <message>
      <source>Class 1</source>
      <translation>Klasse 1</translation>
    </message>
    <message>
      <source>Class 2</source>
      <translation>Klasse 2</translation>
    </message>
    <message>
      <source>Class 3</source>
      <translation>Klasse 3</translation>
    </message>
    <message>
      <source>Class {0}</source>
      <translation>Klasse {0}</translation>
    </message>
    <message>
      <source>Classes</source>
      <translation>Klassen</translation>
    </message>
    <message>
      <source>Classes and figures follow ANSI/AAMI EC57: a reference's F and Q do not count against the +P of V, nor its Q against that of S. Cohen's kappa and Differing are of the paired beats.</source>
      <translation>Klassen und Kennzahlen folgen ANSI/AAMI EC57: F und Q der Referenz zählen nicht gegen +P von V, und ihr Q nicht gegen +P von S. Cohens Kappa und „Abweichend“ gelten für die gepaarten Schläge.</translation>
    </message>
    <message>
      <source>Classifier</source>
      <translation>Klassifikator</translation>
    </message>
    <message>
      <source>Clean reference</source>
      <translation>Saubere Referenz</translation>
    </message>
    <message>
      <source>Cleaned signal</source>
      <translation>Bereinigtes Signal</translation>
    </message>
    <message>
      <source>Cleaning</source>
      <translation>Bereinigung</translation>
    </message>
    <message>
      <source>Cleans the beat intervals and measures their variability in time, in frequency and by wavelet packets.</source>
      <translation>Bereinigt die Schlagintervalle und misst ihre Variabilität im Zeit- und Frequenzbereich und mit Wavelet-Paketen.</translation>
    </message>
    <message>
      <source>Clear the comment of {0}</source>
      <translation>Kommentar zu {0} löschen</translation>
    </message>
    <message>
      <source>Click a group to see its beats in the gallery.</source>
      <translation>Ein Klick auf eine Gruppe zeigt ihre Schläge in der Galerie.</translation>
    </message>
    <message>
      <source>Click a point to go there. Draw a loop around points to select their beats.</source>
      <translation>Ein Klick auf einen Punkt führt dorthin. Kreisen Sie Punkte ein, um ihre Schläge auszuwählen.</translation>
    </message>
    <message>
      <source>Click adds a beat, right click deletes, Shift+drag marks an artefact.</source>
      <translation>Klick: Schlag setzen. Rechtsklick: löschen. Umschalt+Ziehen: Artefakt.</translation>
    </message>
    <message>
      <source>Click goes to the lanes, Shift+drag marks an artefact, Space turns the page.</source>
      <translation>Klick zeigt die Stelle, Umschalt+Ziehen markiert, Leertaste blättert.</translation>
    </message>
    <message>
      <source>Click to edit this track.</source>
      <translation>Klicken Sie, um diese Spur zu bearbeiten.</translation>
    </message>
    <message>
      <source>Click to go there. Shaded: artefacts. Above: disagreements. Below: what you have seen.</source>
      <translation>Ein Klick führt dorthin. Schattiert: Artefakte. Oben: Abweichungen. Unten: bereits gesichtet.</translation>
    </message>
    <message>
      <source>Click to sort.</source>
      <translation>Ein Klick sortiert.</translation>
    </message>
    <message>
      <source>Clock time</source>
      <translation>Uhrzeit</translation>
    </message>
    <message>
      <source>Close</source>
      <translation>Schließen</translation>
    </message>
    <message>
      <source>Close the guide</source>
      <translation>Anleitung schließen</translation>
    </message>
    <message>
      <source>Close the study</source>
      <translation>Studie schließen</translation>
    </message>
    <message>
      <source>Closer triggers in one window are not trusted.</source>
      <translation>Dichtere Trigger in einem Fenster gelten als unzuverlässig.</translation>
    </message>
    <message>
      <source>Cohen's kappa of the paired beats: 1 is full agreement, and 0 is chance.</source>
      <translation>Cohens Kappa der gepaarten Schläge: 1 ist volle Übereinstimmung, 0 ist Zufall.</translation>
    </message>
    <message>
      <source>Column {0} ({1}) holds no numbers, and is left out.</source>
      <translation>Spalte {0} ({1}) enthält keine Zahlen und wird ausgelassen.</translation>
    </message>
    <message>
      <source>Column {0} only counts upwards, and is left out.</source>
      <translation>Spalte {0} zählt nur aufwärts und wird weggelassen.</translation>
    </message>
    <message>
      <source>Command</source>
      <translation>Befehl</translation>
    </message>
    <message>
      <source>Commands</source>
      <translation>Befehle</translation>
    </message>
    <message>
      <source>Commands and keys</source>
      <translation>Befehle und Tasten</translation>
    </message>
    <message>
      <source>Commands and keys…</source>
      <translation>Befehle und Tasten…</translation>
    </message>
    <message>
      <source>Comment</source>
      <translation>Kommentar</translation>
    </message>
    <message>
      <source>Comment {0}: {1}</source>
      <translation>{0} kommentieren: {1}</translation>
    </message>
    <message>
      <source>Comment…</source>
      <translation>Kommentar…</translation>
    </message>
    <message>
      <source>Commonest level</source>
      <translation>Häufigster Wert</translation>
    </message>
    <message>
      <source>Compare</source>
      <translation>Vergleich</translation>
    </message>
    <message>
      <source>Compare all fusions</source>
      <translation>Alle Fusionen vergleichen</translation>
    </message>
    <message>
      <source>Compare all fusions…</source>
      <translation>Alle Fusionen vergleichen…</translation>
    </message>
    <message>
      <source>Compare phases</source>
      <translation>Phasen vergleichen</translation>
    </message>
    <message>
      <source>Compare the readers</source>
      <translation>Befunder vergleichen</translation>
    </message>
    <message>
      <source>Compared subject by subject, the tracks differ in {0} of {1} tests (p &lt; 0.05 after Holm's correction).</source>
      <translation>Person für Person verglichen unterscheiden sich die Spuren in {0} von {1} Tests (p &lt; 0,05 nach Holm-Korrektur).</translation>
    </message>
    <message>
      <source>Compares a PPG, before and after cleaning, with a clean one that was recorded at the same time.</source>
      <translation>Vergleicht ein PPG vor und nach der Bereinigung mit einem gleichzeitig aufgenommenen sauberen.</translation>
    </message>
    <message>
      <source>Comparing…</source>
      <translation>Wird verglichen…</translation>
    </message>
    <message>
      <source>Comparison and report</source>
      <translation>Vergleich und Bericht</translation>
    </message>
    <message>
      <source>Comparison of triggers</source>
      <translation>Vergleich der Trigger</translation>
    </message>
    <message>
      <source>Confidence (trusted above 3)</source>
      <translation>Konfidenz (verlässlich über 3)</translation>
    </message>
    <message>
      <source>Confirm the label</source>
      <translation>Label bestätigen</translation>
    </message>
    <message>
      <source>Confirm the label of {0}</source>
      <translation>Label bestätigen: {0}</translation>
    </message>
    <message>
      <source>Confirm them all</source>
      <translation>Alle bestätigen</translation>
    </message>
    <message>
      <source>Confirm them only if you have checked them. Otherwise they stay marked as suggestions.</source>
      <translation>Bestätigen Sie sie nur, wenn Sie sie geprüft haben. Sonst bleiben sie als Vorschläge gekennzeichnet.</translation>
    </message>
    <message>
      <source>Confirm {0} as correct</source>
      <translation>{0} als richtig bestätigen</translation>
    </message>
    <message>
      <source>Confirm {0} to {1} as correct</source>
      <translation>{0} bis {1} als richtig bestätigen</translation>
    </message>
    <message>
      <source>Confusion matrix</source>
      <translation>Konfusionsmatrix</translation>
    </message>
    <message>
      <source>Contents</source>
      <translation>Inhalt</translation>
    </message>
    <message>
      <source>Copy the track to lift this limit.</source>
      <translation>Kopieren Sie die Spur, um diese Grenze aufzuheben.</translation>
    </message>
    <message>
      <source>Copy track</source>
      <translation>Spur kopieren</translation>
    </message>
    <message>
      <source>Copy {0} to {1}</source>
      <translation>{0} nach {1} kopieren</translation>
    </message>
    <message>
      <source>Copying…</source>
      <translation>Wird kopiert…</translation>
    </message>
    <message>
      <source>Copy…</source>
      <translation>Kopieren…</translation>
    </message>
    <message>
      <source>Correct (Enter)</source>
      <translation>Korrigieren (Eingabe)</translation>
    </message>
    <message>
      <source>Correct as it is</source>
      <translation>Stimmt so</translation>
    </message>
    <message>
      <source>Correct as it is (Space)</source>
      <translation>Stimmt so (Leertaste)</translation>
    </message>
    <message>
      <source>Correct it</source>
      <translation>Korrigieren</translation>
    </message>
    <message>
      <source>Correct the sensor kinds with Channel ▸ Sensor kind, or with --kind when importing.</source>
      <translation>Korrigieren Sie die Sensorarten mit Kanal ▸ Sensorart, oder beim Import mit --kind.</translation>
    </message>
    <message>
      <source>Corrected</source>
      <translation>Korrigiert</translation>
    </message>
    <message>
      <source>Corrected RT interval</source>
      <translation>Korrigiertes RT-Intervall</translation>
    </message>
    <message>
      <source>Corrected RT interval (ms)</source>
      <translation>Korrigiertes RT-Intervall (ms)</translation>
    </message>
    <message>
      <source>Corrected beats</source>
      <translation>Korrigierte Schläge</translation>
    </message>
    <message>
      <source>Corrected breaths</source>
      <translation>Korrigierte Atemzüge</translation>
    </message>
    <message>
      <source>Correctly classified (%)</source>
      <translation>Richtig zugeordnet (%)</translation>
    </message>
    <message>
      <source>Correlation</source>
      <translation>Korrelation</translation>
    </message>
    <message>
      <source>Correlation with the template</source>
      <translation>Korrelation mit der Vorlage</translation>
    </message>
    <message>
      <source>Correlations</source>
      <translation>Korrelationen</translation>
    </message>
    <message>
      <source>Cross-correlation</source>
      <translation>Kreuzkorrelation</translation>
    </message>
    <message>
      <source>Ctrl+Enter</source>
      <translation>Strg+Eingabe</translation>
    </message>
    <message>
      <source>Cursor left</source>
      <translation>Cursor nach links</translation>
    </message>
    <message>
      <source>Cursor right</source>
      <translation>Cursor nach rechts</translation>
    </message>
    <message>
      <source>Curvature</source>
      <translation>Krümmung</translation>
    </message>
    <message>
      <source>DFA α1, short-term</source>
      <translation>DFA α1, kurzfristig</translation>
    </message>
    <message>
      <source>DFA α2, long-term</source>
      <translation>DFA α2, langfristig</translation>
    </message>
    <message>
      <source>Dark</source>
      <translation>Dunkel</translation>
    </message>
    <message>
      <source>Dates</source>
      <translation>Datumsangaben</translation>
    </message>
    <message>
      <source>Day first (31/12)</source>
      <translation>Tag zuerst (31/12)</translation>
    </message>
    <message>
      <source>Defaults</source>
      <translation>Vorgaben</translation>
    </message>
    <message>
      <source>Del</source>
      <translation>Entf</translation>
    </message>
    <message>
      <source>Delay</source>
      <translation>Verzögerung</translation>
    </message>
    <message>
      <source>Delay (ms)</source>
      <translation>Verzögerung (ms)</translation>
    </message>
    <message>
      <source>Delay between the devices</source>
      <translation>Verzögerung zwischen den Geräten</translation>
    </message>
    <message>
      <source>Delay tolerance (deck_v)</source>
      <translation>Verzögerungstoleranz (deck_v)</translation>
    </message>
    <message>
      <source>Delays are in ms after {0}.</source>
      <translation>Verzögerungen in ms nach {0}.</translation>
    </message>
    <message>
      <source>Delete</source>
      <translation>Löschen</translation>
    </message>
    <message>
      <source>Delete the selection</source>
      <translation>Auswahl löschen</translation>
    </message>
    <message>
      <source>Delete the track</source>
      <translation>Spur löschen</translation>
    </message>
    <message>
      <source>Delete the trigger</source>
      <translation>Trigger löschen</translation>
    </message>
    <message>
      <source>Delete this result</source>
      <translation>Dieses Ergebnis löschen</translation>
    </message>
    <message>
      <source>Delete {0}</source>
      <translation>{0} löschen</translation>
    </message>
    <message>
      <source>Deleted {0}. Undo brings it back.</source>
      <translation>{0} wurde gelöscht. „Rückgängig“ holt es zurück.</translation>
    </message>
    <message>
      <source>Density (ms²/Hz)</source>
      <translation>Dichte (ms²/Hz)</translation>
    </message>
    <message>
      <source>Derives a respiration curve from the QRS complexes or the rhythm, with its spectrum and z-score.</source>
      <translation>Leitet aus den QRS-Komplexen oder dem Rhythmus eine Atemkurve ab, mit Spektrum und z-Wert.</translation>
    </message>
    <message>
      <source>Describe {0} as nothing</source>
      <translation>Beschreibung zu {0} löschen</translation>
    </message>
    <message>
      <source>Describe {0} as {1}</source>
      <translation>{0} beschreiben als {1}</translation>
    </message>
    <message>
      <source>Details</source>
      <translation>Details</translation>
    </message>
    <message>
      <source>Details and report…</source>
      <translation>Details und Bericht…</translation>
    </message>
    <message>
      <source>Details…</source>
      <translation>Einzelheiten…</translation>
    </message>
    <message>
      <source>Detect</source>
      <translation>Erkennen</translation>
    </message>
    <message>
      <source>Detect and fuse beats from past samples only, and mark when each trigger would have been issued.</source>
      <translation>Erkennt und fusioniert Schläge nur aus vergangenen Abtastwerten und markiert, wann jeder Trigger ausgegeben worden wäre.</translation>
    </message>
    <message>
      <source>Detect beats, or click a track of beats in the list on the left.</source>
      <translation>Erkennen Sie Schläge, oder klicken Sie links in der Liste auf eine Spur mit Schlägen.</translation>
    </message>
    <message>
      <source>Detect or fuse beats to have something to compare.</source>
      <translation>Erkennen oder fusionieren Sie Schläge, um etwas vergleichen zu können.</translation>
    </message>
    <message>
      <source>Detect the beats anew</source>
      <translation>Schläge neu erkennen</translation>
    </message>
    <message>
      <source>Detecting and fusing…</source>
      <translation>Erkennen und fusionieren…</translation>
    </message>
    <message>
      <source>Detector</source>
      <translation>Detektor</translation>
    </message>
    <message>
      <source>Differences between phases</source>
      <translation>Unterschiede zwischen Phasen</translation>
    </message>
    <message>
      <source>Differing</source>
      <translation>Abweichend</translation>
    </message>
    <message>
      <source>Discard</source>
      <translation>Verwerfen</translation>
    </message>
    <message>
      <source>Discard them</source>
      <translation>Verwerfen</translation>
    </message>
    <message>
      <source>Dismiss</source>
      <translation>Ausblenden</translation>
    </message>
    <message>
      <source>Double-click a name or a unit to correct it.</source>
      <translation>Doppelklicken Sie auf einen Namen oder eine Einheit, um sie zu korrigieren.</translation>
    </message>
    <message>
      <source>Doubt</source>
      <translation>Zweifel</translation>
    </message>
    <message>
      <source>Doubt is the probability that the track is wrong there.</source>
      <translation>Der Zweifel ist die Wahrscheinlichkeit, dass die Spur dort falsch ist.</translation>
    </message>
    <message>
      <source>Doubts</source>
      <translation>Zweifel</translation>
    </message>
    <message>
      <source>Doubts about {0}</source>
      <translation>Zweifelsfälle in {0}</translation>
    </message>
    <message>
      <source>Drag it to choose another.</source>
      <translation>Ziehen Sie ihn, um einen anderen zu wählen.</translation>
    </message>
    <message>
      <source>During the blind reading, {0} is the only track of beats to work on.</source>
      <translation>Während der verblindeten Befundung lassen sich nur die Schläge von {0} bearbeiten.</translation>
    </message>
    <message>
      <source>ECG</source>
      <translation>EKG</translation>
    </message>
    <message>
      <source>ECG beats</source>
      <translation>EKG-Schläge</translation>
    </message>
    <message>
      <source>ECG gain</source>
      <translation>EKG-Verstärkung</translation>
    </message>
    <message>
      <source>ECG leads</source>
      <translation>EKG-Ableitungen</translation>
    </message>
    <message>
      <source>ECG paper</source>
      <translation>EKG-Papier</translation>
    </message>
    <message>
      <source>ECG spacing (g_doppelTrig)</source>
      <translation>EKG-Abstand (g_doppelTrig)</translation>
    </message>
    <message>
      <source>ECG triggers</source>
      <translation>EKG-Trigger</translation>
    </message>
    <message>
      <source>ECG waves</source>
      <translation>EKG-Wellen</translation>
    </message>
    <message>
      <source>ECG window (g)</source>
      <translation>EKG-Fenster (g)</translation>
    </message>
    <message>
      <source>EDF needs at least one evenly sampled signal with a whole number of samples a minute.</source>
      <translation>EDF braucht mindestens ein gleichmäßig abgetastetes Signal mit einer ganzen Zahl von Abtastwerten pro Minute.</translation>
    </message>
    <message>
      <source>EDF+: signals and annotations</source>
      <translation>EDF+: Signale und Annotationen</translation>
    </message>
    <message>
      <source>Each recording opens on this track, and the list counts its review.</source>
      <translation>Jede Aufnahme öffnet sich auf dieser Spur, und die Liste zählt deren Prüfung.</translation>
    </message>
    <message>
      <source>Each row holds a recording. Only the first of {0} is read. Save the others in files of their own.</source>
      <translation>Jede Zeile enthält eine Aufzeichnung. Nur die erste von {0} wird gelesen. Speichern Sie die anderen in eigenen Dateien.</translation>
    </message>
    <message>
      <source>Each sensor alone</source>
      <translation>Jeder Sensor allein</translation>
    </message>
    <message>
      <source>Each subject counts once, with the recordings that have both tracks. The confidence interval (CI) is Student's, and is not corrected for the number of comparisons. W and p are those of Wilcoxon's signed-rank test, which leaves out subjects with A = B. Judge by p (Holm), which allows for all {0} tests; comparing fewer tracks makes fewer.</source>
      <translation>Jede Person zählt einmal, mit den Aufnahmen, die beide Spuren haben. Das Konfidenzintervall (KI) ist das nach Student und nicht für die Zahl der Vergleiche korrigiert. W und p stammen aus dem Vorzeichen-Rang-Test nach Wilcoxon, der Personen mit A = B auslässt. Urteilen Sie nach p (Holm), das alle {0} Tests berücksichtigt; mit weniger Spuren sind es weniger.</translation>
    </message>
    <message>
      <source>Each subject sits on a simulated sensor mat. The true beats are in the track EKG_Trig_A.</source>
      <translation>Jede Person sitzt auf einer simulierten Sensormatte. Die wahren Schläge stehen in der Spur EKG_Trig_A.</translation>
    </message>
    <message>
      <source>Each subject's difference</source>
      <translation>Differenz je Person</translation>
    </message>
    <message>
      <source>Earliest I wave</source>
      <translation>Früheste I-Welle</translation>
    </message>
    <message>
      <source>Ectopic</source>
      <translation>Ektop</translation>
    </message>
    <message>
      <source>Edit the next track</source>
      <translation>Nächste Spur bearbeiten</translation>
    </message>
    <message>
      <source>Edit the previous track</source>
      <translation>Vorige Spur bearbeiten</translation>
    </message>
    <message>
      <source>Edits to {0} were left unsaved ({1}), the last at {2}. Recover them?</source>
      <translation>Änderungen an {0} blieben ungespeichert ({1}), die letzte vom {2}. Wiederherstellen?</translation>
    </message>
    <message>
      <source>Effective bandwidth (Hz)</source>
      <translation>Effektive Bandbreite (Hz)</translation>
    </message>
    <message>
      <source>Elapsed</source>
      <translation>Laufzeit</translation>
    </message>
    <message>
      <source>Empty rows between samples are gaps: {0} in all, first before line {1}.</source>
      <translation>Leere Zeilen zwischen Abtastwerten werden zu Lücken: insgesamt {0}, zuerst vor Zeile {1}.</translation>
    </message>
    <message>
      <source>End (s)</source>
      <translation>Ende (s)</translation>
    </message>
    <message>
      <source>End it at the cursor</source>
      <translation>Am Cursor beenden</translation>
    </message>
    <message>
      <source>End of the recording</source>
      <translation>Ende der Aufnahme</translation>
    </message>
    <message>
      <source>Energy</source>
      <translation>Energie</translation>
    </message>
    <message>
      <source>Energy after the peak</source>
      <translation>Energie nach dem Gipfel</translation>
    </message>
    <message>
      <source>Energy before the peak</source>
      <translation>Energie vor dem Gipfel</translation>
    </message>
    <message>
      <source>Enlarge, export…</source>
      <translation>Großansicht…</translation>
    </message>
    <message>
      <source>Enter: {0}</source>
      <translation>Eingabe: {0}</translation>
    </message>
    <message>
      <source>Entering the results…</source>
      <translation>Ergebnisse werden eingetragen…</translation>
    </message>
    <message>
      <source>Entries</source>
      <translation>Einträge</translation>
    </message>
    <message>
      <source>Entropies are unreliable under 200 intervals.</source>
      <translation>Entropien sind unter 200 Intervallen unzuverlässig.</translation>
    </message>
    <message>
      <source>Entropy, not normalised</source>
      <translation>Entropie, nicht normiert</translation>
    </message>
    <message>
      <source>Envelope (ms)</source>
      <translation>Hüllkurve (ms)</translation>
    </message>
    <message>
      <source>Errors avoided</source>
      <translation>Vermiedene Fehler</translation>
    </message>
    <message>
      <source>Errors still expected: about {0}</source>
      <translation>Noch erwartete Fehler: etwa {0}</translation>
    </message>
    <message>
      <source>Errors still expected: less than 1</source>
      <translation>Noch erwartete Fehler: weniger als 1</translation>
    </message>
    <message>
      <source>Estimates SpO2 from raw red and infrared PPG, also during motion. Checked on constructed signals only.</source>
      <translation>Schätzt SpO2 aus rohem Rot- und Infrarot-PPG, auch bei Bewegung. Nur an konstruierten Signalen geprüft.</translation>
    </message>
    <message>
      <source>Event</source>
      <translation>Ereignis</translation>
    </message>
    <message>
      <source>Event markers</source>
      <translation>Ereignismarker</translation>
    </message>
    <message>
      <source>Event {0} of {1}: {2} ({3})</source>
      <translation>Ereignis {0} von {1}: {2} ({3})</translation>
    </message>
    <message>
      <source>Events</source>
      <translation>Ereignisse</translation>
    </message>
    <message>
      <source>Events in an entry called {0} would be read as artefacts. Choose another name.</source>
      <translation>Ereignisse in einem Eintrag namens {0} würden als Artefakte gelesen. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
      <source>Events in {0}</source>
      <translation>Ereignisse in {0}</translation>
    </message>
    <message>
      <source>Every beat is called N, whatever its kind. {0}</source>
      <translation>Jeder Schlag heißt N, gleich welcher Art er ist. {0}</translation>
    </message>
    <message>
      <source>Every beat like this one already has a trigger.</source>
      <translation>Jeder ähnliche Schlag hat bereits einen Trigger.</translation>
    </message>
    <message>
      <source>Every edit will be listed here, and saved with the recording.</source>
      <translation>Jede Änderung wird hier aufgeführt und mit der Aufnahme gespeichert.</translation>
    </message>
    <message>
      <source>Every second beat has no trigger: {0} bpm, but {1} shows {2} bpm</source>
      <translation>Jeder zweite Schlag hat keinen Trigger: {0}/min, aber {1} zeigt {2}/min</translation>
    </message>
    <message>
      <source>Expectation fusion</source>
      <translation>Erwartungsfusion</translation>
    </message>
    <message>
      <source>Expectation fusion takes 10 s to learn the rhythm. Start there to compare it fairly.</source>
      <translation>Die Erwartungsfusion braucht 10 s, um den Rhythmus zu lernen. Beginnen Sie dort, um sie fair zu vergleichen.</translation>
    </message>
    <message>
      <source>Expected</source>
      <translation>Erwartet</translation>
    </message>
    <message>
      <source>Expected errors</source>
      <translation>Erwartete Fehler</translation>
    </message>
    <message>
      <source>Explain</source>
      <translation>Begründen</translation>
    </message>
    <message>
      <source>Exploratory decision tree</source>
      <translation>Explorativer Entscheidungsbaum</translation>
    </message>
    <message>
      <source>Export</source>
      <translation>Exportieren</translation>
    </message>
    <message>
      <source>Export as CSV…</source>
      <translation>Als CSV exportieren…</translation>
    </message>
    <message>
      <source>Export it as EDF</source>
      <translation>Exportieren Sie sie als EDF</translation>
    </message>
    <message>
      <source>Export it as text or MATLAB</source>
      <translation>Exportieren Sie sie als Text oder für MATLAB</translation>
    </message>
    <message>
      <source>Export the history</source>
      <translation>Verlauf exportieren</translation>
    </message>
    <message>
      <source>Export the view</source>
      <translation>Ansicht exportieren</translation>
    </message>
    <message>
      <source>Export the view as a picture…</source>
      <translation>Ansicht als Bild exportieren…</translation>
    </message>
    <message>
      <source>Export the view without personal data…</source>
      <translation>Ansicht ohne persönliche Daten exportieren…</translation>
    </message>
    <message>
      <source>Exporting…</source>
      <translation>Wird exportiert…</translation>
    </message>
    <message>
      <source>Export…</source>
      <translation>Exportieren…</translation>
    </message>
    <message>
      <source>Extend the range left</source>
      <translation>Bereich nach links erweitern</translation>
    </message>
    <message>
      <source>Extend the range right</source>
      <translation>Bereich nach rechts erweitern</translation>
    </message>
    <message>
      <source>Extra</source>
      <translation>Zusätzlich</translation>
    </message>
    <message>
      <source>F&amp;use</source>
      <translation>&amp;Fusion</translation>
    </message>
    <message>
      <source>FN</source>
      <translation>FN</translation>
    </message>
    <message>
      <source>FP</source>
      <translation>FP</translation>
    </message>
    <message>
      <source>FP + FN</source>
      <translation>FP + FN</translation>
    </message>
    <message>
      <source>Failed: {0}.</source>
      <translation>Fehlgeschlagen: {0}.</translation>
    </message>
    <message>
      <source>False beat</source>
      <translation>Falscher Schlag</translation>
    </message>
    <message>
      <source>False negatives: reference beats without a trigger</source>
      <translation>Falsch Negative: Referenzschläge ohne Trigger</translation>
    </message>
    <message>
      <source>False positives: triggers without a reference beat</source>
      <translation>Falsch Positive: Trigger ohne Referenzschlag</translation>
    </message>
    <message>
      <source>Fastest minute</source>
      <translation>Schnellste Minute</translation>
    </message>
    <message>
      <source>Feature</source>
      <translation>Merkmal</translation>
    </message>
    <message>
      <source>Features</source>
      <translation>Merkmale</translation>
    </message>
    <message>
      <source>Fields beyond the last column are left out: in {0} lines, first in line {1}.</source>
      <translation>Felder hinter der letzten Spalte entfallen: in {0} Zeilen, zuerst in Zeile {1}.</translation>
    </message>
    <message>
      <source>Figures</source>
      <translation>Kennzahlen</translation>
    </message>
    <message>
      <source>Files to import: {0} ({1}). Each becomes a recording, and stays as it is.</source>
      <translation>Zu importierende Dateien: {0} ({1}). Aus jeder entsteht eine Aufnahme; sie selbst bleibt unverändert.</translation>
    </message>
    <message>
      <source>Filter bank (Afonso)</source>
      <translation>Filterbank (Afonso)</translation>
    </message>
    <message>
      <source>Filter baseline wander</source>
      <translation>Grundliniendrift filtern</translation>
    </message>
    <message>
      <source>Filter length</source>
      <translation>Filterlänge</translation>
    </message>
    <message>
      <source>Filter order</source>
      <translation>Filterordnung</translation>
    </message>
    <message>
      <source>Filter {0} Hz hum</source>
      <translation>{0}-Hz-Brummen filtern</translation>
    </message>
    <message>
      <source>Filtered: {0}</source>
      <translation>Gefiltert: {0}</translation>
    </message>
    <message>
      <source>Find a disagreement</source>
      <translation>Eine Abweichung finden</translation>
    </message>
    <message>
      <source>Find beats automatically</source>
      <translation>Schläge automatisch finden</translation>
    </message>
    <message>
      <source>Find beats in an ECG, PPG, BCG, PCG or radar signal with the sensor-mat study's adaptive threshold.</source>
      <translation>Findet Schläge in EKG, PPG, BKG, PKG oder Radar mit der adaptiven Schwelle der Sensormatten-Studie.</translation>
    </message>
    <message>
      <source>Find beats like the selected one</source>
      <translation>Ähnliche Schläge suchen</translation>
    </message>
    <message>
      <source>Find beats…</source>
      <translation>Schläge finden…</translation>
    </message>
    <message>
      <source>Find the beats in all recordings, and make them the working track.</source>
      <translation>Findet die Schläge in allen Aufnahmen und macht sie zur Arbeitsspur.</translation>
    </message>
    <message>
      <source>Finding beats needs an ECG lead sampled at {0} Hz or more, but {1}.</source>
      <translation>Die Schlagerkennung braucht eine EKG-Ableitung mit mindestens {0} Hz, aber {1}.</translation>
    </message>
    <message>
      <source>Finding beats needs at least one signal.</source>
      <translation>Die Schlagerkennung braucht mindestens ein Signal.</translation>
    </message>
    <message>
      <source>Finding beats takes at least {0}.</source>
      <translation>Die Schlagerkennung braucht mindestens {0}.</translation>
    </message>
    <message>
      <source>Finding the beats in each sensor, and fusing each subset…</source>
      <translation>Die Schläge werden in jedem Sensor gesucht, und jede Teilmenge wird fusioniert…</translation>
    </message>
    <message>
      <source>Finds QRS complexes by their slope, with adaptive thresholds, as published.</source>
      <translation>Findet QRS-Komplexe anhand ihrer Steigung, mit adaptiven Schwellen, wie publiziert.</translation>
    </message>
    <message>
      <source>Finds QRS complexes by their strength in four frequency bands, as published.</source>
      <translation>Findet QRS-Komplexe anhand ihrer Stärke in vier Frequenzbändern, wie publiziert.</translation>
    </message>
    <message>
      <source>Finds QRS complexes in one level of the Haar wavelet transform, as published.</source>
      <translation>Findet QRS-Komplexe in einer Stufe der Haar-Wavelet-Transformation, wie publiziert.</translation>
    </message>
    <message>
      <source>Finds beats in an ECG, blood pressure or PPG by its moving range, as published.</source>
      <translation>Findet Schläge in EKG, Blutdruck oder PPG anhand der gleitenden Spannweite, wie publiziert.</translation>
    </message>
    <message>
      <source>Finds how late a second device's signal is against the first's, and makes shifted copies of its channels.</source>
      <translation>Findet den Versatz des Signals eines zweiten Geräts gegenüber dem ersten und erstellt verschobene Kopien seiner Kanäle.</translation>
    </message>
    <message>
      <source>Finds the J wave of each beat in a ballistocardiogram.</source>
      <translation>Findet die J-Welle jedes Schlags in einem Ballistokardiogramm.</translation>
    </message>
    <message>
      <source>Finds the beats if none are given.</source>
      <translation>Findet die Schläge, wenn keine angegeben sind.</translation>
    </message>
    <message>
      <source>Finds the beats in each ticked sensor, runs every fusion that suits them, and shows the results beside the reference. It replaces its earlier results, but never one that you have corrected.</source>
      <translation>Sucht die Schläge in jedem angehakten Sensor, führt jede passende Fusion aus und zeigt die Ergebnisse neben der Referenz. Frühere Ergebnisse dieses Befehls werden ersetzt, von Ihnen korrigierte nie.</translation>
    </message>
    <message>
      <source>Finds the beats in one or several ECG leads by their own shapes, the local noise and the rhythm.</source>
      <translation>Findet die Schläge in einer oder mehreren EKG-Ableitungen anhand ihrer eigenen Formen, des örtlichen Rauschens und des Rhythmus.</translation>
    </message>
    <message>
      <source>Finds the beats in one or several axes of the chest's acceleration or rotation.</source>
      <translation>Findet die Schläge in einer oder mehreren Achsen der Beschleunigung oder Drehung des Brustkorbs.</translation>
    </message>
    <message>
      <source>Finds the beats on that lead, and measures those.</source>
      <translation>Sucht die Schläge auf dieser Ableitung und misst an ihnen.</translation>
    </message>
    <message>
      <source>Finds the chest's largest movement in each beat of one radar channel.</source>
      <translation>Findet in einem Radarkanal die größte Brustkorbbewegung jedes Schlags.</translation>
    </message>
    <message>
      <source>Finds the end of each inhalation in a belt, radar phase, BCG, PPG, ECG or respiration curve.</source>
      <translation>Findet das Ende jeder Einatmung in Atemgurt, Radarphase, BKG, PPG, EKG oder Atemkurve.</translation>
    </message>
    <message>
      <source>Finds the first heart sound of each beat in a phonocardiogram.</source>
      <translation>Findet den ersten Herzton jedes Schlags in einem Phonokardiogramm.</translation>
    </message>
    <message>
      <source>Finds the systolic peak of each pulse in a PPG of either polarity or in a blood pressure.</source>
      <translation>Findet die systolische Spitze jedes Pulses in einem PPG beliebiger Polarität oder einer Blutdruckkurve.</translation>
    </message>
    <message>
      <source>Finish</source>
      <translation>Abschließen</translation>
    </message>
    <message>
      <source>Finish the blind reading {0}</source>
      <translation>Verblindete Befundung {0} abschließen</translation>
    </message>
    <message>
      <source>Finish the blind reading {0} first, or give it up.</source>
      <translation>Schließen Sie zuerst die verblindete Befundung {0} ab, oder heben Sie die Verblindung auf.</translation>
    </message>
    <message>
      <source>Finish the blind reading {0}? It is saved, and the other readers' tracks are shown again. It cannot be made blind again.</source>
      <translation>Die verblindete Befundung {0} abschließen? Sie wird gespeichert, und die Spuren der anderen Befunder werden wieder gezeigt. Sie lässt sich nicht erneut verblinden.</translation>
    </message>
    <message>
      <source>Finish the blind reading…</source>
      <translation>Verblindete Befundung abschließen…</translation>
    </message>
    <message>
      <source>Finish the review</source>
      <translation>Prüfung abschließen</translation>
    </message>
    <message>
      <source>Finish the review of {0}</source>
      <translation>Prüfung von {0} abschließen</translation>
    </message>
    <message>
      <source>Finish {0}</source>
      <translation>{0} abschließen</translation>
    </message>
    <message>
      <source>Finished: save and open the next</source>
      <translation>Fertig: speichern und nächste öffnen</translation>
    </message>
    <message>
      <source>Finish…</source>
      <translation>Abschließen…</translation>
    </message>
    <message>
      <source>First Q1</source>
      <translation>Erste: Q1</translation>
    </message>
    <message>
      <source>First Q3</source>
      <translation>Erste: Q3</translation>
    </message>
    <message>
      <source>First device</source>
      <translation>Erstes Gerät</translation>
    </message>
    <message>
      <source>First lines</source>
      <translation>Erste Zeilen</translation>
    </message>
    <message>
      <source>First median</source>
      <translation>Erste: Median</translation>
    </message>
    <message>
      <source>First n</source>
      <translation>Erste: n</translation>
    </message>
    <message>
      <source>First phase</source>
      <translation>Erste Phase</translation>
    </message>
    <message>
      <source>First undefined stretches</source>
      <translation>Erste: undefinierte Abschnitte</translation>
    </message>
    <message>
      <source>First values</source>
      <translation>Erste Werte</translation>
    </message>
    <message>
      <source>Fit the scale</source>
      <translation>Skala anpassen</translation>
    </message>
    <message>
      <source>Fix all: {0}</source>
      <translation>Alle korrigieren: {0}</translation>
    </message>
    <message>
      <source>Fix the beats from {0} to {1}</source>
      <translation>Schläge von {0} bis {1} korrigieren</translation>
    </message>
    <message>
      <source>Follow the rhythm of an ECG's triggers, and fill in from a PPG's where the ECG fails.</source>
      <translation>Folgt dem Rhythmus der EKG-Trigger und ergänzt aus dem PPG, wo das EKG ausfällt.</translation>
    </message>
    <message>
      <source>For RSCD. Entropy is the published rule, and often takes the motion.</source>
      <translation>Für RSCD. Entropie ist die publizierte Regel und wählt oft die Bewegung.</translation>
    </message>
    <message>
      <source>For an uncalibrated sensor: what each axis reads when it points up.</source>
      <translation>Für einen unkalibrierten Sensor: was jede Achse anzeigt, wenn sie nach oben weist.</translation>
    </message>
    <message>
      <source>Format</source>
      <translation>Format</translation>
    </message>
    <message>
      <source>Found correct: {0}. Looked at: {1} %.</source>
      <translation>Für richtig befunden: {0}. Gesichtet: {1} %.</translation>
    </message>
    <message>
      <source>Frequency (Hz)</source>
      <translation>Frequenz (Hz)</translation>
    </message>
    <message>
      <source>From (s)</source>
      <translation>Ab (s)</translation>
    </message>
    <message>
      <source>From the beat to its trigger. Use 32 for detailed diagnostics (at most 50 ms), which only an ECG can serve, and 180 for screening (at most 200 ms), where the other sensors stand in for it.</source>
      <translation>Vom Schlag bis zu seinem Trigger. Nehmen Sie 32 für die Feindiagnostik (höchstens 50 ms), die nur ein EKG leisten kann, und 180 für das Screening (höchstens 200 ms), wo die anderen Sensoren dafür einspringen.</translation>
    </message>
    <message>
      <source>From, to</source>
      <translation>Von, bis</translation>
    </message>
    <message>
      <source>Fuse</source>
      <translation>Fusion</translation>
    </message>
    <message>
      <source>Fuses any trigger tracks at the R peak's time, trusting each where its signal is good.</source>
      <translation>Fusioniert beliebige Triggerspuren zur Zeit der R-Zacke und traut jeder dort, wo ihr Signal gut ist.</translation>
    </message>
    <message>
      <source>Fuses the breaths of several sensors, trusting each where its rhythm is steady.</source>
      <translation>Fusioniert die Atemzüge mehrerer Sensoren und traut jedem dort, wo sein Rhythmus gleichmäßig ist.</translation>
    </message>
    <message>
      <source>Fusion</source>
      <translation>Fusion</translation>
    </message>
    <message>
      <source>Fusion beat</source>
      <translation>Fusionsschlag</translation>
    </message>
    <message>
      <source>Fusion beat (F)</source>
      <translation>Fusionsschlag (F)</translation>
    </message>
    <message>
      <source>Fusions made: {0}. Press D for the next disagreement.</source>
      <translation>Erzeugte Fusionen: {0}. D führt zur nächsten Abweichung.</translation>
    </message>
    <message>
      <source>Fusions: {0}, {1}.</source>
      <translation>Fusionen: {0}, {1}.</translation>
    </message>
    <message>
      <source>Gain in +P (%)</source>
      <translation>Gewinn an +P (%)</translation>
    </message>
    <message>
      <source>Gain in Se (%)</source>
      <translation>Gewinn an Se (%)</translation>
    </message>
    <message>
      <source>Gallery</source>
      <translation>Galerie</translation>
    </message>
    <message>
      <source>Gap</source>
      <translation>Lücke</translation>
    </message>
    <message>
      <source>Gaps</source>
      <translation>Lücken</translation>
    </message>
    <message>
      <source>Give 2 to {0} values, such as '10 20 50', or FROM:TO:COUNT, not {1}.</source>
      <translation>Geben Sie 2 bis {0} Werte an, etwa „10 20 50“, oder VON:BIS:ANZAHL, nicht {1}.</translation>
    </message>
    <message>
      <source>Give up and show them</source>
      <translation>Aufheben und zeigen</translation>
    </message>
    <message>
      <source>Give up the blind reading…</source>
      <translation>Verblindung aufheben…</translation>
    </message>
    <message>
      <source>Give up the blindness of {0}</source>
      <translation>Verblindung von {0} aufheben</translation>
    </message>
    <message>
      <source>Give up…</source>
      <translation>Aufheben…</translation>
    </message>
    <message>
      <source>Gives each value below that is left on auto. Auto follows the channel's kind.</source>
      <translation>Liefert jeden Wert unten, der auf auto steht. Auto richtet sich nach der Sensorart des Kanals.</translation>
    </message>
    <message>
      <source>Gives the breaths a minute over time from a belt, ECG, PPG, BCG or radar, undefined where untrusted.</source>
      <translation>Liefert die Atemzüge pro Minute im Zeitverlauf aus Atemgurt, EKG, PPG, BKG oder Radar; undefiniert, wo nicht verlässlich.</translation>
    </message>
    <message>
      <source>Go on</source>
      <translation>Weiterlaufen lassen</translation>
    </message>
    <message>
      <source>Go through them</source>
      <translation>Einzeln durchgehen</translation>
    </message>
    <message>
      <source>Go to a doubt (J) or a disagreement (D) first.</source>
      <translation>Gehen Sie zuerst zu einem Zweifelsfall (J) oder einer Abweichung (D).</translation>
    </message>
    <message>
      <source>Go to a time…</source>
      <translation>Zeitpunkt…</translation>
    </message>
    <message>
      <source>Go to its error</source>
      <translation>Zu ihrem Fehler</translation>
    </message>
    <message>
      <source>Go to time</source>
      <translation>Gehe zu Zeit</translation>
    </message>
    <message>
      <source>Grade</source>
      <translation>Grad</translation>
    </message>
    <message>
      <source>Grade 1</source>
      <translation>Grad 1</translation>
    </message>
    <message>
      <source>Grade {0}</source>
      <translation>Grad {0}</translation>
    </message>
    <message>
      <source>Gravity reads {0} g instead of 1 g, so the sensor is not calibrated or was filtered. Activity levels and postures are not to be trusted.</source>
      <translation>Die Schwerkraft wird mit {0} g statt 1 g gemessen; der Sensor ist also nicht kalibriert oder wurde gefiltert. Aktivität und Körperlagen sind nicht verlässlich.</translation>
    </message>
    <message>
      <source>Greatest cross-correlation</source>
      <translation>Größte Kreuzkorrelation</translation>
    </message>
    <message>
      <source>Greatest curvature</source>
      <translation>Größte Krümmung</translation>
    </message>
    <message>
      <source>HDF5: everything, in physical units</source>
      <translation>HDF5: alles, in physikalischen Einheiten</translation>
    </message>
    <message>
      <source>HF envelope Q90 (ms)</source>
      <translation>HF-Hüllkurve, Q90 (ms)</translation>
    </message>
    <message>
      <source>HF envelope mean (ms)</source>
      <translation>HF-Hüllkurve, Mittel (ms)</translation>
    </message>
    <message>
      <source>HF envelope median (ms)</source>
      <translation>HF-Hüllkurve, Median (ms)</translation>
    </message>
    <message>
      <source>HF envelope, time above 50 ms (%)</source>
      <translation>HF-Hüllkurve, Zeit über 50 ms (%)</translation>
    </message>
    <message>
      <source>HF peak (Hz)</source>
      <translation>HF-Spitze (Hz)</translation>
    </message>
    <message>
      <source>HF power (ms²)</source>
      <translation>HF-Leistung (ms²)</translation>
    </message>
    <message>
      <source>HF power, normalised</source>
      <translation>HF-Leistung, normiert</translation>
    </message>
    <message>
      <source>HRV and shape tables</source>
      <translation>HRV- und Formtabellen</translation>
    </message>
    <message>
      <source>HRV by wavelet packets</source>
      <translation>HRV mit Wavelet-Paketen</translation>
    </message>
    <message>
      <source>HRV triangular index</source>
      <translation>HRV-Dreiecksindex</translation>
    </message>
    <message>
      <source>HTML: the events, and the analyses' tables and plots</source>
      <translation>HTML: die Ereignisse sowie Tabellen und Diagramme der Analysen</translation>
    </message>
    <message>
      <source>Half-width, after an accepted ECG trigger.</source>
      <translation>Halbe Breite, nach einem angenommenen EKG-Trigger.</translation>
    </message>
    <message>
      <source>Half-width, as a share of the mean RR.</source>
      <translation>Halbe Breite, als Anteil des mittleren RR.</translation>
    </message>
    <message>
      <source>Halve the threshold when a beat is overdue.</source>
      <translation>Die Schwelle halbieren, wenn ein Schlag überfällig ist.</translation>
    </message>
    <message>
      <source>Heart rate (bpm)</source>
      <translation>Herzfrequenz (/min)</translation>
    </message>
    <message>
      <source>Heart rate variability</source>
      <translation>Herzfrequenzvariabilität</translation>
    </message>
    <message>
      <source>Heart rate variability of the intervals that cleaning has kept.</source>
      <translation>Herzfrequenzvariabilität der nach der Bereinigung verbliebenen Intervalle.</translation>
    </message>
    <message>
      <source>Heart sound beats</source>
      <translation>Herzton-Schläge</translation>
    </message>
    <message>
      <source>Heart sounds alone give no transit time. Add a PPG, a blood pressure or a BCG.</source>
      <translation>Herztöne allein ergeben keine Laufzeit. Fügen Sie ein PPG, einen Blutdruck oder ein BKG hinzu.</translation>
    </message>
    <message>
      <source>Heartbeats</source>
      <translation>Herzschläge</translation>
    </message>
    <message>
      <source>Height (cm)</source>
      <translation>Größe (cm)</translation>
    </message>
    <message>
      <source>Held out as</source>
      <translation>Zurückgehalten als</translation>
    </message>
    <message>
      <source>Hermite coefficient {0}</source>
      <translation>Hermite-Koeffizient {0}</translation>
    </message>
    <message>
      <source>Hide</source>
      <translation>Ausblenden</translation>
    </message>
    <message>
      <source>High activity</source>
      <translation>Hohe Aktivität</translation>
    </message>
    <message>
      <source>Higher values propose only stronger disturbances.</source>
      <translation>Höhere Werte schlagen nur stärkere Störungen vor.</translation>
    </message>
    <message>
      <source>Highest rate</source>
      <translation>Höchste Frequenz</translation>
    </message>
    <message>
      <source>History</source>
      <translation>Verlauf</translation>
    </message>
    <message>
      <source>Hit</source>
      <translation>Treffer</translation>
    </message>
    <message>
      <source>Holds</source>
      <translation>Inhalt</translation>
    </message>
    <message>
      <source>Hour</source>
      <translation>Stunde</translation>
    </message>
    <message>
      <source>How closely and how late the signal follows each axis, the best axis first.</source>
      <translation>Wie eng und wie spät das Signal jeder Achse folgt, die beste Achse zuerst.</translation>
    </message>
    <message>
      <source>How each feature changes from one phase to another, the clearest difference first.</source>
      <translation>Wie sich jedes Merkmal von einer Phase zur anderen ändert, der deutlichste Unterschied zuerst.</translation>
    </message>
    <message>
      <source>How each manoeuvre changes a figure. A recording's phase is class 1 (worse) or class 3 (better) if it lies more than 1.5 SD from the same subject's 15 s segments at rest; without triggers it has no class. Ver1 = −class 1 / n, and Ver3 = class 3 / n. Δ is the change in their sum from the free breathing before: 0 up to 0.05, one sign below 0.25, two below 0.5, else three.</source>
      <translation>Wie jedes Manöver eine Kennzahl verändert. Die Phase einer Aufnahme fällt in Klasse 1 (schlechter) oder Klasse 3 (besser), wenn sie mehr als 1,5 SD von den 15-s-Ruhesegmenten derselben Person abweicht; ohne Trigger hat sie keine Klasse. Ver1 = −Klasse 1 / n und Ver3 = Klasse 3 / n. Δ ist die Änderung ihrer Summe gegenüber der freien Atmung davor: 0 bis 0,05, ein Zeichen unter 0,25, zwei unter 0,5, sonst drei.</translation>
    </message>
    <message>
      <source>How far a template beat's intervals may lie from the mean, in multiples of the mean distance.</source>
      <translation>Wie weit die Intervalle eines Vorlagenschlags vom Mittel abweichen dürfen, in Vielfachen des mittleren Abstands.</translation>
    </message>
    <message>
      <source>How far to either side a partner may lie.</source>
      <translation>Wie weit ein Partner zu jeder Seite entfernt liegen darf.</translation>
    </message>
    <message>
      <source>How many of the ranked features to use; by default all.</source>
      <translation>Wie viele der geordneten Merkmale verwendet werden; Vorgabe: alle.</translation>
    </message>
    <message>
      <source>How much a template beat's two intervals may differ, in multiples of the mean difference.</source>
      <translation>Wie stark sich die beiden Intervalle eines Vorlagenschlags unterscheiden dürfen, in Vielfachen der mittleren Differenz.</translation>
    </message>
    <message>
      <source>How much later the second device shows the same signal than the first.</source>
      <translation>Um wie viel später das zweite Gerät dasselbe Signal zeigt als das erste.</translation>
    </message>
    <message>
      <source>How often an exploratory decision tree names the right phase; only unseen subjects test it.</source>
      <translation>Wie oft ein explorativer Entscheidungsbaum die richtige Phase nennt; nur unbekannte Personen stellen ihn auf die Probe.</translation>
    </message>
    <message>
      <source>How often the rhythm repeats every 2 to 10 beats, as it does in bigeminy or trigeminy.</source>
      <translation>Wie oft sich der Rhythmus alle 2 bis 10 Schläge wiederholt, wie bei Bigeminus oder Trigeminus.</translation>
    </message>
    <message>
      <source>How sudden changes are found: by the jump from the interval before, by Vollmer's filter of relative intervals, or not at all. Artefact marks, gaps, labels and the range always apply.</source>
      <translation>Wie plötzliche Änderungen gefunden werden: am Sprung gegenüber dem vorigen Intervall, mit Vollmers Filter der relativen Intervalle oder gar nicht. Artefaktmarkierungen, Lücken, Labels und der Bereich gelten immer.</translation>
    </message>
    <message>
      <source>How the model classifies windows that it was not trained on.</source>
      <translation>Wie das Modell Fenster einordnet, mit denen es nicht trainiert wurde.</translation>
    </message>
    <message>
      <source>I (in phase)</source>
      <translation>I (Inphase)</translation>
    </message>
    <message>
      <source>I and Q must be two channels, but both are {0}.</source>
      <translation>I und Q müssen zwei Kanäle sein, aber beide sind {0}.</translation>
    </message>
    <message>
      <source>I and Q need the same sample rate, but have {0} Hz and {1} Hz.</source>
      <translation>I und Q brauchen dieselbe Abtastrate, haben aber {0} Hz und {1} Hz.</translation>
    </message>
    <message>
      <source>IQR (ms)</source>
      <translation>IQR (ms)</translation>
    </message>
    <message>
      <source>If it lists RR intervals, use --intervals.</source>
      <translation>Falls sie RR-Intervalle auflistet, verwenden Sie --intervals.</translation>
    </message>
    <message>
      <source>If its beats mark the spikes, shift_paced moves them</source>
      <translation>Falls die Schläge die Spikes markieren, verschiebt shift_paced sie</translation>
    </message>
    <message>
      <source>Import</source>
      <translation>Importieren</translation>
    </message>
    <message>
      <source>Import a recording</source>
      <translation>Aufnahme importieren</translation>
    </message>
    <message>
      <source>Import a study</source>
      <translation>Studie importieren</translation>
    </message>
    <message>
      <source>Import again</source>
      <translation>Erneut importieren</translation>
    </message>
    <message>
      <source>Import more files ({0})…</source>
      <translation>Weitere Dateien importieren ({0})…</translation>
    </message>
    <message>
      <source>Import the signals of {0}</source>
      <translation>Signale von {0} importieren</translation>
    </message>
    <message>
      <source>Import triggers</source>
      <translation>Trigger importieren</translation>
    </message>
    <message>
      <source>Import triggers or phases…</source>
      <translation>Trigger oder Phasen importieren…</translation>
    </message>
    <message>
      <source>Import {0}</source>
      <translation>{0} importieren</translation>
    </message>
    <message>
      <source>Import {0} as {1}</source>
      <translation>{0} als {1} importieren</translation>
    </message>
    <message>
      <source>Imported before</source>
      <translation>Bereits importiert</translation>
    </message>
    <message>
      <source>Imported {0} of {1} files.</source>
      <translation>{0} von {1} Dateien importiert.</translation>
    </message>
    <message>
      <source>Importing…</source>
      <translation>Wird importiert…</translation>
    </message>
    <message>
      <source>Import…</source>
      <translation>Importieren…</translation>
    </message>
    <message>
      <source>In</source>
      <translation>In</translation>
    </message>
    <message>
      <source>In any lane:</source>
      <translation>In jeder Zeile:</translation>
    </message>
    <message>
      <source>In column {0}, {1} is read as a decimal. If it means {2}, save the file without grouping.</source>
      <translation>In Spalte {0} wird {1} als Dezimalzahl gelesen. Falls {2} gemeint ist, speichern Sie die Datei ohne Tausendertrennzeichen.</translation>
    </message>
    <message>
      <source>In every phase, it is met by {0}.</source>
      <translation>In jeder Phase erfüllt das {0}.</translation>
    </message>
    <message>
      <source>In the lane of the track being edited (✎):</source>
      <translation>In der Zeile der bearbeiteten Spur (✎):</translation>
    </message>
    <message>
      <source>In the lane with ✎, a click adds a beat, and a right click deletes one.</source>
      <translation>In der Zeile mit ✎ fügt ein Klick einen Schlag hinzu, ein Rechtsklick löscht einen.</translation>
    </message>
    <message>
      <source>In the lanes:   | hit     ✕ false     ○ missed</source>
      <translation>In den Zeilen:   | Treffer     ✕ falsch     ○ verpasst</translation>
    </message>
    <message>
      <source>In the page view (2):</source>
      <translation>In der Seitenansicht (2):</translation>
    </message>
    <message>
      <source>In the start phase. A finger's pulse needs more.</source>
      <translation>In der Startphase. Ein Fingerpuls braucht mehr.</translation>
    </message>
    <message>
      <source>In {0} of {1} recordings: {2}</source>
      <translation>In {0} von {1} Aufnahmen: {2}</translation>
    </message>
    <message>
      <source>In {0} of {1} sections no track was regular, so one ECG was used alone.</source>
      <translation>In {0} von {1} Abschnitten war keine Spur regelmäßig, daher wurde ein EKG allein verwendet.</translation>
    </message>
    <message>
      <source>In {0}, systole is about as long as diastole in {1} beats between {2} and {3} s. The triggers may be on the second heart sound, or on every second beat.</source>
      <translation>In {0} ist die Systole bei {1} Schlägen zwischen {2} und {3} s etwa so lang wie die Diastole. Die Trigger liegen vielleicht auf dem zweiten Herzton oder nur auf jedem zweiten Schlag.</translation>
    </message>
    <message>
      <source>In {0}, {1} % of its triggers count as errors because they keep to another delay, of {2} ms. Check whether the reference or the triggers shift there.</source>
      <translation>In {0} zählen {1} % der Trigger als Fehler, weil sie einer anderen Verzögerung von {2} ms folgen. Prüfen Sie, ob sich dort die Referenz oder die Trigger verschieben.</translation>
    </message>
    <message>
      <source>In {0}, {1} beats between {2} and {3} s alternate in shape. There may be two triggers a cycle.</source>
      <translation>In {0} wechseln {1} Schläge zwischen {2} und {3} s zwischen zwei Formen. Vielleicht liegen zwei Trigger in jedem Zyklus.</translation>
    </message>
    <message>
      <source>In {0}, {1} cycles between {2} and {3} s have a further wave that looks like a beat. The heart may be faster than the triggers show.</source>
      <translation>In {0} haben {1} Zyklen zwischen {2} und {3} s eine weitere Welle, die wie ein Schlag aussieht. Das Herz schlägt vielleicht schneller, als die Trigger zeigen.</translation>
    </message>
    <message>
      <source>In {0}, {1} pulses between {2} and {3} s are barely above the noise. They may be the hum of a disconnected sensor.</source>
      <translation>In {0} heben sich {1} Pulse zwischen {2} und {3} s kaum vom Rauschen ab. Sie können das Brummen eines nicht angeschlossenen Sensors sein.</translation>
    </message>
    <message>
      <source>Indicator fusion</source>
      <translation>Indikatorfusion</translation>
    </message>
    <message>
      <source>Indicator fusion needs at least two trigger tracks, but was given {0}.</source>
      <translation>Die Indikatorfusion braucht mindestens zwei Triggerspuren, bekam aber {0}.</translation>
    </message>
    <message>
      <source>Infrared</source>
      <translation>Infrarot</translation>
    </message>
    <message>
      <source>Input</source>
      <translation>Eingang</translation>
    </message>
    <message>
      <source>Inputs</source>
      <translation>Eingänge</translation>
    </message>
    <message>
      <source>Interval</source>
      <translation>Intervall</translation>
    </message>
    <message>
      <source>Interval (ms)</source>
      <translation>Intervall (ms)</translation>
    </message>
    <message>
      <source>Intervals</source>
      <translation>Intervalle</translation>
    </message>
    <message>
      <source>Intervals above {0} ms are drawn at that limit.</source>
      <translation>Intervalle über {0} ms sind an dieser Grenze gezeichnet.</translation>
    </message>
    <message>
      <source>Intervals in rrHRV</source>
      <translation>Intervalle in der rrHRV</translation>
    </message>
    <message>
      <source>Intervals removed (%)</source>
      <translation>Entfernte Intervalle (%)</translation>
    </message>
    <message>
      <source>Invert</source>
      <translation>Invertieren</translation>
    </message>
    <message>
      <source>Inverted</source>
      <translation>Invertiert</translation>
    </message>
    <message>
      <source>Irregular (%)</source>
      <translation>Unregelmäßig (%)</translation>
    </message>
    <message>
      <source>Irregular intervals</source>
      <translation>Unregelmäßige Intervalle</translation>
    </message>
    <message>
      <source>Irregular intervals by the hour</source>
      <translation>Unregelmäßige Intervalle je Stunde</translation>
    </message>
    <message>
      <source>Irregular rhythm</source>
      <translation>Unregelmäßiger Rhythmus</translation>
    </message>
    <message>
      <source>It announces {0} leads, but the format has 1 to {1}.</source>
      <translation>Die Datei nennt {0} Ableitungen, das Format kennt aber 1 bis {1}.</translation>
    </message>
    <message>
      <source>It announces {0} signals or segments, but describes {1}.</source>
      <translation>Die Datei kündigt {0} Signale oder Segmente an, beschreibt aber {1}.</translation>
    </message>
    <message>
      <source>It cannot be read: {0}.</source>
      <translation>Die Datei lässt sich nicht lesen: {0}.</translation>
    </message>
    <message>
      <source>It changes its input, and makes no track of its own.</source>
      <translation>Es ändert seine Eingabe und erzeugt keine eigene Spur.</translation>
    </message>
    <message>
      <source>It declares {0} bytes of data, but has a size of {1}.</source>
      <translation>Die Datei gibt {0} Bytes an Daten an, hat aber eine Größe von {1}.</translation>
    </message>
    <message>
      <source>It does not begin with an ISHNE header.</source>
      <translation>Die Datei beginnt nicht mit einem ISHNE-Header.</translation>
    </message>
    <message>
      <source>It does not begin with the headers of an AcqKnowledge file.</source>
      <translation>Die Datei beginnt nicht mit den Headern einer AcqKnowledge-Datei.</translation>
    </message>
    <message>
      <source>It does not say at which rate its samples are counted. Give the rate.</source>
      <translation>Die Datei nennt nicht, mit welcher Rate ihre Abtastwerte gezählt sind. Geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>It gives no sample rate: no variable such as fs, and no times. Give the rate.</source>
      <translation>Die Datei nennt keine Abtastrate: keine Variable wie fs und keine Zeiten. Geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>It has format {0}, and needs a newer Beatmark.</source>
      <translation>Die Datei hat das Format {0} und braucht ein neueres Beatmark.</translation>
    </message>
    <message>
      <source>It has manual edits, so these figures are not the method's alone.</source>
      <translation>Von Hand korrigiert; die Kennzahlen sind daher nicht allein die des Verfahrens.</translation>
    </message>
    <message>
      <source>It has manual edits. Run its plugin anew, or finish its review to keep it as it is.</source>
      <translation>Die Spur wurde von Hand bearbeitet. Führen Sie ihr Plugin neu aus, oder schließen Sie ihre Prüfung ab, um sie so zu behalten.</translation>
    </message>
    <message>
      <source>It has no channel {0}, so that kind was not used.</source>
      <translation>Die Datei hat keinen Kanal {0}; diese Sensorart wurde daher nicht verwendet.</translation>
    </message>
    <message>
      <source>It has no column of intervals.</source>
      <translation>Die Datei hat keine Spalte mit Intervallen.</translation>
    </message>
    <message>
      <source>It has no column of numbers.</source>
      <translation>Die Datei hat keine Spalte mit Zahlen.</translation>
    </message>
    <message>
      <source>It has no record line.</source>
      <translation>Der Datei fehlt die Record-Zeile.</translation>
    </message>
    <message>
      <source>It has no time column, such as 'time [s]'. Give the rate.</source>
      <translation>Die Datei hat keine Zeitspalte wie „time [s]“. Geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>It has no {0}.</source>
      <translation>Es gibt keine {0}.</translation>
    </message>
    <message>
      <source>It has none of the chosen sensors.</source>
      <translation>Sie hat keinen der gewählten Sensoren.</translation>
    </message>
    <message>
      <source>It has none.</source>
      <translation>Es hat keine.</translation>
    </message>
    <message>
      <source>It has {0} blocks, which the track 'blocks' shows. Pauses are gaps.</source>
      <translation>Die Datei hat {0} Blöcke, die die Spur „blocks“ zeigt. Pausen sind Lücken.</translation>
    </message>
    <message>
      <source>It holds a spectrum, not a recording.</source>
      <translation>Die Datei enthält ein Spektrum, keine Aufnahme.</translation>
    </message>
    <message>
      <source>It holds averaged heart rates, and no single beats. Record in the R-R mode.</source>
      <translation>Sie enthält gemittelte Herzfrequenzen und keine einzelnen Schläge. Zeichnen Sie im R-R-Modus auf.</translation>
    </message>
    <message>
      <source>It holds no array of numbers.</source>
      <translation>Die Datei enthält kein Zahlenfeld.</translation>
    </message>
    <message>
      <source>It holds no beats.</source>
      <translation>Die Datei enthält keine Schläge.</translation>
    </message>
    <message>
      <source>It holds no file that can be imported.</source>
      <translation>Das Archiv enthält keine Datei, die sich importieren lässt.</translation>
    </message>
    <message>
      <source>It holds no list of samples or intervals.</source>
      <translation>Die Datei enthält keine Liste von Abtastwerten oder Intervallen.</translation>
    </message>
    <message>
      <source>It holds no samples.</source>
      <translation>Die Datei enthält keine Abtastwerte.</translation>
    </message>
    <message>
      <source>It holds several recordings ({0}). Unpack it, and import the folder as a study.</source>
      <translation>Das Archiv enthält mehrere Aufnahmen ({0}). Entpacken Sie es und importieren Sie den Ordner als Studie.</translation>
    </message>
    <message>
      <source>It holds several tracks. Export them one at a time.</source>
      <translation>Die Datei enthält mehrere Spuren. Exportieren Sie diese einzeln.</translation>
    </message>
    <message>
      <source>It holds two files of the same name.</source>
      <translation>Das Archiv enthält zwei gleichnamige Dateien.</translation>
    </message>
    <message>
      <source>It holds {0} records, but its header says {1}.</source>
      <translation>Die Datei enthält {0} Datensätze, ihr Header nennt aber {1}.</translation>
    </message>
    <message>
      <source>It holds {0} samples a lead, but its header says {1}.</source>
      <translation>Die Datei enthält {0} Abtastwerte je Ableitung, ihr Header nennt aber {1}.</translation>
    </message>
    <message>
      <source>It is compressed, and cut short or damaged.</source>
      <translation>Die Datei ist komprimiert und unvollständig oder beschädigt.</translation>
    </message>
    <message>
      <source>It is cut short.</source>
      <translation>Die Datei ist unvollständig.</translation>
    </message>
    <message>
      <source>It is drawn in the lane of {0}, on the same scale.</source>
      <translation>Er wird in der Zeile von {0} gezeichnet, mit derselben Skala.</translation>
    </message>
    <message>
      <source>It is interrupted, but not every record says when it begins.</source>
      <translation>Die Aufnahme ist unterbrochen, aber nicht jeder Datensatz nennt seinen Beginn.</translation>
    </message>
    <message>
      <source>It is no WFDB annotation file, or it is cut short.</source>
      <translation>Das ist keine WFDB-Annotationsdatei, oder sie ist abgeschnitten.</translation>
    </message>
    <message>
      <source>It is not a text file.</source>
      <translation>Das ist keine Textdatei.</translation>
    </message>
    <message>
      <source>It is read as {0} RR intervals in {1}, with a mean of {2} ms.</source>
      <translation>Die Datei wird als {0} RR-Intervalle in {1} gelesen, im Mittel {2} ms.</translation>
    </message>
    <message>
      <source>It is unclear which way the pulses in {0} point. Check, and set the polarity.</source>
      <translation>Es ist unklar, in welche Richtung die Pulse in {0} zeigen. Bitte prüfen und die Polarität einstellen.</translation>
    </message>
    <message>
      <source>It looks like LabChart's export, but lacks {0}.</source>
      <translation>Die Datei sieht wie ein LabChart-Export aus, aber es fehlt {0}.</translation>
    </message>
    <message>
      <source>It marks each beat on several leads. Import its record, which gives a track for each.</source>
      <translation>Die Datei markiert jeden Schlag in mehreren Ableitungen. Importieren Sie ihre Aufnahme; das ergibt eine Spur je Ableitung.</translation>
    </message>
    <message>
      <source>It may be cut short: it holds {0} s of the {1} s in the header.</source>
      <translation>Die Datei ist vielleicht abgeschnitten: Sie enthält {0} s der im Header genannten {1} s.</translation>
    </message>
    <message>
      <source>It must be an Importer, with a tuple of endings.</source>
      <translation>Es muss ein Importer mit einem Tupel von Endungen sein.</translation>
    </message>
    <message>
      <source>It names several rates ({0}). Give the right one.</source>
      <translation>Die Datei nennt mehrere Raten ({0}). Geben Sie die richtige an.</translation>
    </message>
    <message>
      <source>It needs a password. Unpack it first.</source>
      <translation>Das Archiv braucht ein Passwort. Entpacken Sie es zuerst.</translation>
    </message>
    <message>
      <source>It needs the file {0}, which gives its rate and names. Put that beside it, or give the rate.</source>
      <translation>Dazu gehört die Datei {0}, die Rate und Namen nennt. Legen Sie sie daneben oder geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>It starts at {0}, but gives no date. {1} stands in for it.</source>
      <translation>Die Aufnahme beginnt um {0}, nennt aber kein Datum. Ersatzweise gilt {1}.</translation>
    </message>
    <message>
      <source>It unpacks to more than {0} bytes, the limit for a file of its size.</source>
      <translation>Entpackt ergibt die Datei mehr als {0} Bytes, die Grenze für eine Datei dieser Größe.</translation>
    </message>
    <message>
      <source>It was found in {0}, from the same sensor as the reference.</source>
      <translation>In {0} gefunden, vom selben Sensor wie die Referenz.</translation>
    </message>
    <message>
      <source>It was found in {0}, the signal that the reference marks.</source>
      <translation>In {0} gefunden, dem Signal, das die Referenz markiert.</translation>
    </message>
    <message>
      <source>It was given the reference's own signal, {0}{1}, so its figures do not show what the other sensors can do.</source>
      <translation>Mit dem Signal der Referenz erzeugt, {0}{1}; die Kennzahlen zeigen daher nicht, was die anderen Sensoren leisten.</translation>
    </message>
    <message>
      <source>It was made from the reference itself{0}, so its figures say nothing of its accuracy.</source>
      <translation>Aus der Referenz selbst erzeugt{0}; die Kennzahlen sagen daher nichts über die Genauigkeit.</translation>
    </message>
    <message>
      <source>Its JSON file gives no SamplingFrequency. Mend that, or give the rate.</source>
      <translation>Die JSON-Datei nennt keine SamplingFrequency. Korrigieren Sie das, oder geben Sie die Abtastrate an.</translation>
    </message>
    <message>
      <source>Its beats were moved</source>
      <translation>Die Schläge wurden verschoben</translation>
    </message>
    <message>
      <source>Its channels' rates do not fit together.</source>
      <translation>Die Raten der Kanäle passen nicht zueinander.</translation>
    </message>
    <message>
      <source>Its custom file format is unknown.</source>
      <translation>Das eigene Dateiformat dieses Eintrags ist unbekannt.</translation>
    </message>
    <message>
      <source>Its dataType is missing, and not one of {0}.</source>
      <translation>Der dataType fehlt; möglich sind {0}.</translation>
    </message>
    <message>
      <source>Its dataType is {0}, and not one of {1}.</source>
      <translation>Der dataType ist {0} und keiner von {1}.</translation>
    </message>
    <message>
      <source>Its first beat is put at {0} s, so its beats may all be shifted.</source>
      <translation>Der erste Schlag wird auf {0} s gelegt, daher können alle Schläge verschoben sein.</translation>
    </message>
    <message>
      <source>Its first time, {0}, becomes time 0.</source>
      <translation>Die erste Zeit, {0}, wird zur Zeit 0.</translation>
    </message>
    <message>
      <source>Its header is cut short, or names no signal.</source>
      <translation>Der Header ist unvollständig oder nennt kein Signal.</translation>
    </message>
    <message>
      <source>Its kind of compression is unknown. Unpack it first.</source>
      <translation>Die Art der Kompression ist unbekannt. Entpacken Sie das Archiv zuerst.</translation>
    </message>
    <message>
      <source>Its last record is cut short, and left out.</source>
      <translation>Der letzte Datensatz ist unvollständig und wird ausgelassen.</translation>
    </message>
    <message>
      <source>Its main result is no track of beats.</source>
      <translation>Das Hauptergebnis ist keine Spur von Schlägen.</translation>
    </message>
    <message>
      <source>Its markers cannot be read, and are left out.</source>
      <translation>Die Marker sind nicht lesbar und werden ausgelassen.</translation>
    </message>
    <message>
      <source>Its only sensor is the reference's own, {0}. To score that, or its leads, name them with --input.</source>
      <translation>Ihr einziger Sensor ist der der Referenz, {0}. Um ihn oder seine Ableitungen zu bewerten, nennen Sie sie mit --input.</translation>
    </message>
    <message>
      <source>Its rate, {0}, is not a plain number with a decimal point.</source>
      <translation>Die Rate {0} ist keine einfache Zahl mit Dezimalpunkt.</translation>
    </message>
    <message>
      <source>Its records have no length, so the rate is unknown.</source>
      <translation>Die Datensätze haben keine Dauer, daher ist die Rate unbekannt.</translation>
    </message>
    <message>
      <source>Its records overlap in time.</source>
      <translation>Die Datensätze überlappen sich zeitlich.</translation>
    </message>
    <message>
      <source>Its rows take turns between {0}, in column {1}. Give each a column or a file of its own.</source>
      <translation>Ihre Zeilen wechseln zwischen {0}, in Spalte {1}. Geben Sie jedem eine eigene Spalte oder Datei.</translation>
    </message>
    <message>
      <source>Its signal file holds no samples.</source>
      <translation>Die Signaldatei enthält keine Abtastwerte.</translation>
    </message>
    <message>
      <source>Its stamps are impossibly large; check typeLength, commentLength and endianess.</source>
      <translation>Die Zeitstempel sind unmöglich groß; prüfen Sie typeLength, commentLength und endianess.</translation>
    </message>
    <message>
      <source>Its start is given in UTC.</source>
      <translation>Der Beginn ist in UTC angegeben.</translation>
    </message>
    <message>
      <source>Its start, {0}, cannot be read.</source>
      <translation>Der Beginn, {0}, ist nicht lesbar.</translation>
    </message>
    <message>
      <source>Its text is read in the code page {0}. If names look wrong, save the file as UTF-8.</source>
      <translation>Der Text wird in der Codepage {0} gelesen. Wenn Namen falsch aussehen, speichern Sie die Datei als UTF-8.</translation>
    </message>
    <message>
      <source>Its times are clock times, but the recording's start is unknown. Give them as seconds.</source>
      <translation>Die Zeiten sind Uhrzeiten, aber der Beginn der Aufnahme ist unbekannt. Geben Sie sie in Sekunden an.</translation>
    </message>
    <message>
      <source>Its times are impossibly large.</source>
      <translation>Die Zeiten sind unmöglich groß.</translation>
    </message>
    <message>
      <source>Its times are read as clock times: {0} is {1} after the start at {2}. If not, head them 'elapsed'.</source>
      <translation>Die Zeiten werden als Uhrzeiten gelesen: {0} liegt {1} nach dem Beginn um {2}. Falls nicht, nennen Sie die Spalte „Laufzeit“.</translation>
    </message>
    <message>
      <source>Its times are read as elapsed time: {0} is {1} s after the start. If not, head them 'clock'.</source>
      <translation>Die Zeiten werden als verstrichene Zeit gelesen: {0} liegt {1} s nach dem Beginn. Falls nicht, nennen Sie die Spalte „Uhrzeit“.</translation>
    </message>
    <message>
      <source>Its times have gaps, or may not be in seconds. Give the rate.</source>
      <translation>Die Zeiten haben Lücken oder sind vielleicht keine Sekunden. Geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>Its times lie closer together than any heart beats. If they are RR intervals, use --intervals.</source>
      <translation>Die Zeiten liegen dichter, als ein Herz schlägt. Falls es RR-Intervalle sind, verwenden Sie --intervals.</translation>
    </message>
    <message>
      <source>Its values are no RR intervals in seconds or milliseconds.</source>
      <translation>Die Werte sind keine RR-Intervalle in Sekunden oder Millisekunden.</translation>
    </message>
    <message>
      <source>Its values run along the rows, so each row is read as a column.</source>
      <translation>Die Werte stehen nebeneinander, daher wird jede Zeile als Spalte gelesen.</translation>
    </message>
    <message>
      <source>Its waves take at least {0}.</source>
      <translation>Die Wellen brauchen mindestens {0}.</translation>
    </message>
    <message>
      <source>Jerks</source>
      <translation>Rucke</translation>
    </message>
    <message>
      <source>Judging a rhythm takes at least {0} beats, and there are {1}.</source>
      <translation>Um einen Rhythmus zu beurteilen, sind mindestens {0} Schläge nötig; es gibt {1}.</translation>
    </message>
    <message>
      <source>Jump</source>
      <translation>Sprung</translation>
    </message>
    <message>
      <source>Kappa</source>
      <translation>Kappa</translation>
    </message>
    <message>
      <source>Keep as suggestions</source>
      <translation>Als Vorschläge behalten</translation>
    </message>
    <message>
      <source>Keep both</source>
      <translation>Beide behalten</translation>
    </message>
    <message>
      <source>Keep the beats on which enough trigger tracks agree, at the mean of their times.</source>
      <translation>Behält die Schläge, bei denen genug Triggerspuren übereinstimmen, zum Mittel ihrer Zeiten.</translation>
    </message>
    <message>
      <source>Keep the best</source>
      <translation>Beste behalten</translation>
    </message>
    <message>
      <source>Keep the earlier result, and compare</source>
      <translation>Voriges Ergebnis behalten und vergleichen</translation>
    </message>
    <message>
      <source>Keep, also in the next recordings</source>
      <translation>Behalten, auch in den nächsten Aufnahmen</translation>
    </message>
    <message>
      <source>Kept</source>
      <translation>Behalten</translation>
    </message>
    <message>
      <source>Kept and removed intervals</source>
      <translation>Behaltene und entfernte Intervalle</translation>
    </message>
    <message>
      <source>Kept with their corrections: {0}.</source>
      <translation>Mit ihren Korrekturen beibehalten: {0}.</translation>
    </message>
    <message>
      <source>Key</source>
      <translation>Taste</translation>
    </message>
    <message>
      <source>Keyboard to the signals</source>
      <translation>Tastatur zu den Signalen</translation>
    </message>
    <message>
      <source>Kind</source>
      <translation>Art</translation>
    </message>
    <message>
      <source>Kind and comment</source>
      <translation>Art und Kommentar</translation>
    </message>
    <message>
      <source>Kind and comment…</source>
      <translation>Art und Kommentar…</translation>
    </message>
    <message>
      <source>Kind of event</source>
      <translation>Art des Ereignisses</translation>
    </message>
    <message>
      <source>Kind of new marks</source>
      <translation>Art neuer Markierungen</translation>
    </message>
    <message>
      <source>Kurtosis</source>
      <translation>Kurtosis</translation>
    </message>
    <message>
      <source>Kurtosis of the energy in time</source>
      <translation>Wölbung der Energie über die Zeit</translation>
    </message>
    <message>
      <source>Kurtosis of the samples</source>
      <translation>Wölbung der Abtastwerte</translation>
    </message>
    <message>
      <source>LF and HF over time</source>
      <translation>LF und HF im Zeitverlauf</translation>
    </message>
    <message>
      <source>LF envelope Q90 (ms)</source>
      <translation>LF-Hüllkurve, Q90 (ms)</translation>
    </message>
    <message>
      <source>LF envelope mean (ms)</source>
      <translation>LF-Hüllkurve, Mittel (ms)</translation>
    </message>
    <message>
      <source>LF envelope median (ms)</source>
      <translation>LF-Hüllkurve, Median (ms)</translation>
    </message>
    <message>
      <source>LF envelope, time above 50 ms (%)</source>
      <translation>LF-Hüllkurve, Zeit über 50 ms (%)</translation>
    </message>
    <message>
      <source>LF peak (Hz)</source>
      <translation>LF-Spitze (Hz)</translation>
    </message>
    <message>
      <source>LF power (ms²)</source>
      <translation>LF-Leistung (ms²)</translation>
    </message>
    <message>
      <source>LF power, normalised</source>
      <translation>LF-Leistung, normiert</translation>
    </message>
    <message>
      <source>LF/HF</source>
      <translation>LF/HF</translation>
    </message>
    <message>
      <source>Label</source>
      <translation>Label</translation>
    </message>
    <message>
      <source>Label beats</source>
      <translation>Schläge kennzeichnen</translation>
    </message>
    <message>
      <source>Label it {0}</source>
      <translation>Als {0} kennzeichnen</translation>
    </message>
    <message>
      <source>Label {0}</source>
      <translation>Label {0}</translation>
    </message>
    <message>
      <source>Label {0} as {1}</source>
      <translation>{0} kennzeichnen als {1}</translation>
    </message>
    <message>
      <source>Labelled spans</source>
      <translation>Benannte Abschnitte</translation>
    </message>
    <message>
      <source>Labelled {0}, but it is like beats that were labelled {1}</source>
      <translation>Als {0} gekennzeichnet, gleicht aber Schlägen, die als {1} gekennzeichnet wurden</translation>
    </message>
    <message>
      <source>Labelled {0}, but it looks more like {1}</source>
      <translation>Als {0} gekennzeichnet, sieht aber eher nach {1} aus</translation>
    </message>
    <message>
      <source>Labelled {0}, but it might be {1}</source>
      <translation>Als {0} gekennzeichnet, könnte aber {1} sein</translation>
    </message>
    <message>
      <source>Labelled {0}.</source>
      <translation>Gekennzeichnet: {0}.</translation>
    </message>
    <message>
      <source>Labels</source>
      <translation>Labels</translation>
    </message>
    <message>
      <source>Labels by recording</source>
      <translation>Labels je Aufnahme</translation>
    </message>
    <message>
      <source>Labels in {0} that are no PhysioNet code count as N: {1}.</source>
      <translation>Labels in {0}, die kein PhysioNet-Code sind, zählen als N: {1}.</translation>
    </message>
    <message>
      <source>Labels that a program suggests, and that nobody has confirmed.</source>
      <translation>Labels, die ein Programm vorschlägt und die niemand bestätigt hat.</translation>
    </message>
    <message>
      <source>Labels that are still only suggestions: {0}.</source>
      <translation>Labels, die noch bloße Vorschläge sind: {0}.</translation>
    </message>
    <message>
      <source>Labels that differ: {0}. Kappa: {1}.</source>
      <translation>Abweichende Labels: {0}. Kappa: {1}.</translation>
    </message>
    <message>
      <source>Labels: {0}</source>
      <translation>Beschriftung: {0}</translation>
    </message>
    <message>
      <source>Lag (ms)</source>
      <translation>Versatz (ms)</translation>
    </message>
    <message>
      <source>Lag (s)</source>
      <translation>Versatz (s)</translation>
    </message>
    <message>
      <source>Lag of each excerpt</source>
      <translation>Versatz je Ausschnitt</translation>
    </message>
    <message>
      <source>Lag of the second device (s)</source>
      <translation>Versatz des zweiten Geräts (s)</translation>
    </message>
    <message>
      <source>Language</source>
      <translation>Sprache</translation>
    </message>
    <message>
      <source>Larger</source>
      <translation>Größer</translation>
    </message>
    <message>
      <source>Largest jump</source>
      <translation>Größter Sprung</translation>
    </message>
    <message>
      <source>Largest offset</source>
      <translation>Versatz bis</translation>
    </message>
    <message>
      <source>Largest offset SD</source>
      <translation>Versatz SD bis</translation>
    </message>
    <message>
      <source>Latest I wave</source>
      <translation>Späteste I-Welle</translation>
    </message>
    <message>
      <source>Latest T peak</source>
      <translation>Späteste T-Spitze</translation>
    </message>
    <message>
      <source>Lay a channel over this one</source>
      <translation>Kanal darüberlegen</translation>
    </message>
    <message>
      <source>Lay a channel over this one…</source>
      <translation>Kanal darüberlegen…</translation>
    </message>
    <message>
      <source>Lead</source>
      <translation>Ableitung</translation>
    </message>
    <message>
      <source>Leads</source>
      <translation>Ableitungen</translation>
    </message>
    <message>
      <source>Leads or axes that are read together have one weight.</source>
      <translation>Gemeinsam gelesene Ableitungen oder Achsen haben ein gemeinsames Gewicht.</translation>
    </message>
    <message>
      <source>Learns movements such as walking or stairs from labelled spans, and tests itself on held-out ones.</source>
      <translation>Lernt Bewegungen wie Gehen oder Treppensteigen aus benannten Abschnitten und testet sich an zurückgehaltenen.</translation>
    </message>
    <message>
      <source>Learns the rhythm; gives no output.</source>
      <translation>Lernt den Rhythmus; gibt nichts aus.</translation>
    </message>
    <message>
      <source>Least cross-correlation</source>
      <translation>Kleinste Kreuzkorrelation</translation>
    </message>
    <message>
      <source>Least curvature</source>
      <translation>Kleinste Krümmung</translation>
    </message>
    <message>
      <source>Least typical first</source>
      <translation>Untypische zuerst</translation>
    </message>
    <message>
      <source>Leave out marked artefacts</source>
      <translation>Markierte Artefakte auslassen</translation>
    </message>
    <message>
      <source>Leave out personal data</source>
      <translation>Personenbezogene Daten weglassen</translation>
    </message>
    <message>
      <source>Leave out the first five minutes</source>
      <translation>Die ersten fünf Minuten auslassen</translation>
    </message>
    <message>
      <source>Leave the signal as it is at rest. Needs three axes.</source>
      <translation>Das Signal in Ruhe unverändert lassen. Braucht drei Achsen.</translation>
    </message>
    <message>
      <source>Left out as contact sensors: {0}. Set contact_sensors to use them.</source>
      <translation>Als Kontaktsensoren ausgelassen: {0}. Schalten Sie „Auch Kontaktsensoren“ ein, um sie zu verwenden.</translation>
    </message>
    <message>
      <source>Left out as unlike the other detectors: {0}.</source>
      <translation>Ausgelassen, da anders als die übrigen Detektoren: {0}.</translation>
    </message>
    <message>
      <source>Left out, as EDF cannot hold it: {0}.</source>
      <translation>Ausgelassen, da EDF es nicht aufnehmen kann: {0}.</translation>
    </message>
    <message>
      <source>Left out, as the reference's own</source>
      <translation>Ausgelassen, da Signal der Referenz</translation>
    </message>
    <message>
      <source>Left out, since nothing puts it at the time of {0}: {1}.</source>
      <translation>Ausgelassen, weil sich zeitlich nicht zu {0} zuordnen lässt: {1}.</translation>
    </message>
    <message>
      <source>Left out: {0}</source>
      <translation>Ausgelassen: {0}</translation>
    </message>
    <message>
      <source>Left out: {0}, which is no signal, track or table.</source>
      <translation>Ausgelassen: {0}, da weder Signal noch Spur noch Tabelle.</translation>
    </message>
    <message>
      <source>Left to itself, tracks that all mark one signal count as detectors.</source>
      <translation>Ohne Angabe gelten Spuren, die alle dasselbe Signal markieren, als Detektoren.</translation>
    </message>
    <message>
      <source>Length</source>
      <translation>Länge</translation>
    </message>
    <message>
      <source>Length (s)</source>
      <translation>Dauer (s)</translation>
    </message>
    <message>
      <source>Level at the start</source>
      <translation>Höhe am Anfang</translation>
    </message>
    <message>
      <source>Light</source>
      <translation>Hell</translation>
    </message>
    <message>
      <source>Limits {0} to {1} ms</source>
      <translation>Grenzen {0} bis {1} ms</translation>
    </message>
    <message>
      <source>Line {0} has no end, so only the starts are imported.</source>
      <translation>Zeile {0} hat kein Ende, daher werden nur die Anfänge importiert.</translation>
    </message>
    <message>
      <source>Line {0} is taken as a heading.</source>
      <translation>Zeile {0} gilt als Überschrift.</translation>
    </message>
    <message>
      <source>Line {0} may be a title or a person's name, so it does not name the channel.</source>
      <translation>Zeile {0} könnte ein Titel oder der Name einer Person sein und benennt daher den Kanal nicht.</translation>
    </message>
    <message>
      <source>Line {0} of the history has format {1}: it needs a newer Beatmark.</source>
      <translation>Zeile {0} des Verlaufs hat das Format {1} und braucht ein neueres Beatmark.</translation>
    </message>
    <message>
      <source>Line {0} of the history is damaged, and is not shown.</source>
      <translation>Zeile {0} des Verlaufs ist beschädigt und wird nicht angezeigt.</translation>
    </message>
    <message>
      <source>Lines of text between the records are passed over: {0} in all, first line {1}.</source>
      <translation>Textzeilen zwischen den Daten werden übergangen: insgesamt {0}, zuerst Zeile {1}.</translation>
    </message>
    <message>
      <source>Lines {0}–{1} are taken as headings.</source>
      <translation>Die Zeilen {0}–{1} gelten als Überschriften.</translation>
    </message>
    <message>
      <source>List each beat</source>
      <translation>Jeden Schlag auflisten</translation>
    </message>
    <message>
      <source>Lists of triggers</source>
      <translation>Triggerlisten</translation>
    </message>
    <message>
      <source>Live trigger</source>
      <translation>Live-Trigger</translation>
    </message>
    <message>
      <source>Lock the scale</source>
      <translation>Skala festhalten</translation>
    </message>
    <message>
      <source>Long gap of {0} s</source>
      <translation>Lange Lücke von {0} s</translation>
    </message>
    <message>
      <source>Long gap of {0} s, and a likely beat has no trigger</source>
      <translation>Lange Lücke von {0} s, und ein wahrscheinlicher Schlag hat keinen Trigger</translation>
    </message>
    <message>
      <source>Long gap of {0} s, and a likely breath has no trigger</source>
      <translation>Lange Lücke von {0} s, und ein wahrscheinlicher Atemzug hat keinen Trigger</translation>
    </message>
    <message>
      <source>Long gap of {0} s, and {1} has a beat</source>
      <translation>Lange Lücke von {0} s, und {1} hat einen Schlag</translation>
    </message>
    <message>
      <source>Long gap of {0} s, and {1} has a breath</source>
      <translation>Lange Lücke von {0} s, und {1} hat einen Atemzug</translation>
    </message>
    <message>
      <source>Longest PPG delay</source>
      <translation>Längste PPG-Verzögerung</translation>
    </message>
    <message>
      <source>Longest PPG interval</source>
      <translation>Längstes PPG-Intervall</translation>
    </message>
    <message>
      <source>Longest first</source>
      <translation>Längste zuerst</translation>
    </message>
    <message>
      <source>Longest interval</source>
      <translation>Längstes Intervall</translation>
    </message>
    <message>
      <source>Longest lag</source>
      <translation>Größter Versatz</translation>
    </message>
    <message>
      <source>Longest pulse delay</source>
      <translation>Längste Pulsverzögerung</translation>
    </message>
    <message>
      <source>Look for irregular rhythm</source>
      <translation>Unregelmäßigen Rhythmus suchen</translation>
    </message>
    <message>
      <source>Looked at</source>
      <translation>Gesichtet</translation>
    </message>
    <message>
      <source>Looking for an earlier import…</source>
      <translation>Ein früherer Import wird gesucht…</translation>
    </message>
    <message>
      <source>Looking for plugins…</source>
      <translation>Plugins werden gesucht…</translation>
    </message>
    <message>
      <source>Looking for sensors…</source>
      <translation>Sensoren werden gesucht…</translation>
    </message>
    <message>
      <source>Looking for such beats…</source>
      <translation>Ähnliche Schläge werden gesucht…</translation>
    </message>
    <message>
      <source>Lower band edge</source>
      <translation>Untere Bandgrenze</translation>
    </message>
    <message>
      <source>Lower limit (ms)</source>
      <translation>Untere Grenze (ms)</translation>
    </message>
    <message>
      <source>Lower quartile (ms)</source>
      <translation>Unteres Quartil (ms)</translation>
    </message>
    <message>
      <source>Lower the threshold in a long interval.</source>
      <translation>Die Schwelle in einem langen Intervall senken.</translation>
    </message>
    <message>
      <source>Lowest Se and +P</source>
      <translation>Se und +P ab</translation>
    </message>
    <message>
      <source>Lowest rate</source>
      <translation>Niedrigste Frequenz</translation>
    </message>
    <message>
      <source>Made by {0}.</source>
      <translation>Erstellt mit {0}.</translation>
    </message>
    <message>
      <source>Made {0}.</source>
      <translation>Erstellt: {0}.</translation>
    </message>
    <message>
      <source>Make the result the working track</source>
      <translation>Ergebnis zur Arbeitsspur machen</translation>
    </message>
    <message>
      <source>Make {0} the working track, and finish it</source>
      <translation>{0} zur Arbeitsspur machen und abschließen</translation>
    </message>
    <message>
      <source>Makes a cleaned copy of a PPG or ECG by subtracting what the acceleration predicts.</source>
      <translation>Erstellt eine bereinigte Kopie eines PPG oder EKG, indem abgezogen wird, was die Beschleunigung vorhersagt.</translation>
    </message>
    <message>
      <source>Manoeuvres</source>
      <translation>Manöver</translation>
    </message>
    <message>
      <source>Manual</source>
      <translation>Handbuch</translation>
    </message>
    <message>
      <source>Many beats have no trigger: {0} bpm, but {1} shows {2} bpm</source>
      <translation>Viele Schläge haben keinen Trigger: {0}/min, aber {1} zeigt {2}/min</translation>
    </message>
    <message>
      <source>Many triggers lie beside the beats that {0} shows</source>
      <translation>Viele Trigger liegen neben den Schlägen, die {0} zeigt</translation>
    </message>
    <message>
      <source>Many triggers lie between the beats: {0} bpm, but {1} shows {2} bpm</source>
      <translation>Viele Trigger liegen zwischen den Schlägen: {0}/min, aber {1} zeigt {2}/min</translation>
    </message>
    <message>
      <source>Mark a phase</source>
      <translation>Phase markieren</translation>
    </message>
    <message>
      <source>Mark it as a phase…</source>
      <translation>Als Phase markieren…</translation>
    </message>
    <message>
      <source>Mark it on all channels</source>
      <translation>Auf allen Kanälen markieren</translation>
    </message>
    <message>
      <source>Mark phases of different kinds, or events, and give them to hrv or morphology.</source>
      <translation>Markieren Sie Phasen verschiedener Art oder Ereignisse, und geben Sie sie an „Herzfrequenzvariabilität“ oder „Wellenformen“.</translation>
    </message>
    <message>
      <source>Mark some phases first.</source>
      <translation>Markieren Sie zuerst Phasen.</translation>
    </message>
    <message>
      <source>Mark the pauses as artefacts, the first at {0} s.</source>
      <translation>Markieren Sie die Pausen als Artefakte, die erste bei {0} s.</translation>
    </message>
    <message>
      <source>Mark the range as an artefact</source>
      <translation>Bereich als Artefakt markieren</translation>
    </message>
    <message>
      <source>Mark {0}</source>
      <translation>{0} markieren</translation>
    </message>
    <message>
      <source>Marked share</source>
      <translation>Markierter Anteil</translation>
    </message>
    <message>
      <source>Markers</source>
      <translation>Marker</translation>
    </message>
    <message>
      <source>Marks the P, Q, R, S and T waves in each ECG lead, and merges the leads' marks.</source>
      <translation>Markiert P, Q, R, S und T in jeder EKG-Ableitung und vereint die Marken der Ableitungen.</translation>
    </message>
    <message>
      <source>Matching</source>
      <translation>Zuordnung</translation>
    </message>
    <message>
      <source>Matching is as set in the Compare panel. Nothing is saved.</source>
      <translation>Die Zuordnung ist die unter „Vergleich“ eingestellte. Nichts wird gespeichert.</translation>
    </message>
    <message>
      <source>Matching is now two-pass, because of the steady delay of {0}.</source>
      <translation>Die Zuordnung ist jetzt zweistufig, wegen der festen Verzögerung von {0}.</translation>
    </message>
    <message>
      <source>Matching is standard or two-pass, not {0}.</source>
      <translation>Die Zuordnung ist standard oder two-pass, nicht {0}.</translation>
    </message>
    <message>
      <source>Matching of {0} was centred on the commonest delay, as the mean within ±300 ms missed it.</source>
      <translation>Die Zuordnung von {0} wurde auf die häufigste Verzögerung zentriert, da der Mittelwert innerhalb von ±300 ms sie verfehlte.</translation>
    </message>
    <message>
      <source>Matching was centred on its commonest delay, {0} ms.</source>
      <translation>Die Zuordnung wurde auf die häufigste Verzögerung von {0} ms zentriert.</translation>
    </message>
    <message>
      <source>Maximum</source>
      <translation>Maximum</translation>
    </message>
    <message>
      <source>Maximum likelihood, or three nearest neighbours.</source>
      <translation>Maximum Likelihood oder drei nächste Nachbarn.</translation>
    </message>
    <message>
      <source>Mean (ms)</source>
      <translation>Mittel (ms)</translation>
    </message>
    <message>
      <source>Mean A − B</source>
      <translation>Mittel A − B</translation>
    </message>
    <message>
      <source>Mean RR (ms)</source>
      <translation>Mittleres RR (ms)</translation>
    </message>
    <message>
      <source>Mean delay of the true positives</source>
      <translation>Mittlere Verzögerung der richtig Positiven</translation>
    </message>
    <message>
      <source>Mean gain in F1 (%)</source>
      <translation>Mittlerer Gewinn an F1 (%)</translation>
    </message>
    <message>
      <source>Mean jerk against mean artefact</source>
      <translation>Mittlerer Ruck gegen mittleres Artefakt</translation>
    </message>
    <message>
      <source>Mean level</source>
      <translation>Mittlere Höhe</translation>
    </message>
    <message>
      <source>Mean of the two RR intervals (ms)</source>
      <translation>Mittel der beiden RR-Intervalle (ms)</translation>
    </message>
    <message>
      <source>Mean power</source>
      <translation>Mittlere Leistung</translation>
    </message>
    <message>
      <source>Mean spectrum</source>
      <translation>Mittleres Spektrum</translation>
    </message>
    <message>
      <source>Measure</source>
      <translation>Messgröße</translation>
    </message>
    <message>
      <source>Measure ectopic beats too</source>
      <translation>Auch ektope Schläge messen</translation>
    </message>
    <message>
      <source>Measure on {0} instead</source>
      <translation>Stattdessen auf {0} messen</translation>
    </message>
    <message>
      <source>Measures each beat's pulse transit time, R–J interval and vascular transit time, and marks BCG I waves.</source>
      <translation>Misst Pulslaufzeit, R–J-Intervall und Gefäßlaufzeit jedes Schlags und markiert die I-Wellen im BKG.</translation>
    </message>
    <message>
      <source>Measures how much the subject moves, and tells the posture at rest, from a sensor on the chest.</source>
      <translation>Misst mit einem Sensor am Brustkorb, wie stark sich die Person bewegt, und erkennt die Körperlage in Ruhe.</translation>
    </message>
    <message>
      <source>Measures the QRS, ST, T and P shapes in each phase, raw and relative to a reference phase.</source>
      <translation>Misst die Formen von QRS, ST, T und P in jeder Phase, roh und relativ zu einer Referenzphase.</translation>
    </message>
    <message>
      <source>Measures the pulse rate of a PPG, pulse by pulse or from its spectrum.</source>
      <translation>Misst die Pulsfrequenz eines PPG, Puls für Puls oder aus dem Spektrum.</translation>
    </message>
    <message>
      <source>Measuring activity takes three axes of acceleration, not {0}.</source>
      <translation>Die Aktivitätsmessung braucht drei Beschleunigungsachsen, nicht {0}.</translation>
    </message>
    <message>
      <source>Median (ms)</source>
      <translation>Median (ms)</translation>
    </message>
    <message>
      <source>Median of each subject</source>
      <translation>Median je Person</translation>
    </message>
    <message>
      <source>Median of the samples</source>
      <translation>Median der Abtastwerte</translation>
    </message>
    <message>
      <source>Medians and quartiles in percent, leaving out recordings in which a figure is undefined. The offset and its SD are means.</source>
      <translation>Mediane und Quartile in Prozent, ohne Aufnahmen, in denen ein Wert undefiniert ist. Der Versatz und seine SD sind Mittelwerte.</translation>
    </message>
    <message>
      <source>Medians over {0} recordings.</source>
      <translation>Mediane über {0} Aufnahmen.</translation>
    </message>
    <message>
      <source>Meet req. 1</source>
      <translation>Anf. 1 erfüllt</translation>
    </message>
    <message>
      <source>Meet req. 2</source>
      <translation>Anf. 2 erfüllt</translation>
    </message>
    <message>
      <source>Memory of RLS</source>
      <translation>RLS-Gedächtnis</translation>
    </message>
    <message>
      <source>Menu</source>
      <translation>Menü</translation>
    </message>
    <message>
      <source>Merges the tracks with the most regular rhythm in each half minute, as published.</source>
      <translation>Vereint in jeder halben Minute die Spuren mit dem regelmäßigsten Rhythmus, wie publiziert.</translation>
    </message>
    <message>
      <source>Method</source>
      <translation>Verfahren</translation>
    </message>
    <message>
      <source>Methods</source>
      <translation>Verfahren</translation>
    </message>
    <message>
      <source>Mind the warnings about {0}.</source>
      <translation>Beachten Sie die Warnungen zu {0}.</translation>
    </message>
    <message>
      <source>Minimum</source>
      <translation>Minimum</translation>
    </message>
    <message>
      <source>Missed</source>
      <translation>Verpasst</translation>
    </message>
    <message>
      <source>Missed beat</source>
      <translation>Verpasster Schlag</translation>
    </message>
    <message>
      <source>Model</source>
      <translation>Modell</translation>
    </message>
    <message>
      <source>Model file</source>
      <translation>Modelldatei</translation>
    </message>
    <message>
      <source>Month first (12/31)</source>
      <translation>Monat zuerst (12/31)</translation>
    </message>
    <message>
      <source>Most beats are labelled {0}. They are taken as normal beats.</source>
      <translation>Die meisten Schläge haben das Label {0}. Sie gelten als normale Schläge.</translation>
    </message>
    <message>
      <source>Most like the selected first</source>
      <translation>Der Auswahl ähnliche zuerst</translation>
    </message>
    <message>
      <source>Most premature first</source>
      <translation>Vorzeitige zuerst</translation>
    </message>
    <message>
      <source>Most removed</source>
      <translation>Höchstens entfernt</translation>
    </message>
    <message>
      <source>Move an ECG that looks paced from the spike to the QRS.</source>
      <translation>Ein EKG, das stimuliert aussieht, vom Spike zum QRS verschieben.</translation>
    </message>
    <message>
      <source>Move down</source>
      <translation>Nach unten</translation>
    </message>
    <message>
      <source>Move the beat exactly to the cursor</source>
      <translation>Schlag genau zum Cursor verschieben</translation>
    </message>
    <message>
      <source>Move the beat to the nearest peak</source>
      <translation>Schlag auf die nächste Spitze verschieben</translation>
    </message>
    <message>
      <source>Move the trigger by {0} ms</source>
      <translation>Trigger um {0} ms verschieben</translation>
    </message>
    <message>
      <source>Move up</source>
      <translation>Nach oben</translation>
    </message>
    <message>
      <source>Move {0} from {1} to {2}</source>
      <translation>{0} von {1} nach {2} verschieben</translation>
    </message>
    <message>
      <source>Movement model</source>
      <translation>Bewegungsmodell</translation>
    </message>
    <message>
      <source>Much movement, which may disturb the signal</source>
      <translation>Viel Bewegung, die das Signal stören kann</translation>
    </message>
    <message>
      <source>Much the same holds in {0}.</source>
      <translation>Ähnliches gilt in {0}.</translation>
    </message>
    <message>
      <source>Name</source>
      <translation>Name</translation>
    </message>
    <message>
      <source>Name a new folder for the copy</source>
      <translation>Neuen Ordner für die Kopie benennen</translation>
    </message>
    <message>
      <source>Names each movement with a trained model, and each rest by its posture.</source>
      <translation>Benennt jede Bewegung mit einem trainierten Modell und jede Ruhephase nach ihrer Körperlage.</translation>
    </message>
    <message>
      <source>Negative area</source>
      <translation>Negative Fläche</translation>
    </message>
    <message>
      <source>New folder</source>
      <translation>Neuer Ordner</translation>
    </message>
    <message>
      <source>New track</source>
      <translation>Neue Spur</translation>
    </message>
    <message>
      <source>New…</source>
      <translation>Neu…</translation>
    </message>
    <message>
      <source>Next (D)</source>
      <translation>Weiter (D)</translation>
    </message>
    <message>
      <source>Next (J)</source>
      <translation>Weiter (J)</translation>
    </message>
    <message>
      <source>Next RR (ms)</source>
      <translation>Nächstes RR (ms)</translation>
    </message>
    <message>
      <source>Next artefact or phase</source>
      <translation>Nächstes Artefakt oder nächste Phase</translation>
    </message>
    <message>
      <source>Next beat</source>
      <translation>Nächster Schlag</translation>
    </message>
    <message>
      <source>Next beat of a class</source>
      <translation>Nächster Schlag einer Klasse</translation>
    </message>
    <message>
      <source>Next beat of the group</source>
      <translation>Nächster Schlag der Gruppe</translation>
    </message>
    <message>
      <source>Next disagreement</source>
      <translation>Nächste Abweichung</translation>
    </message>
    <message>
      <source>Next disagreement (D)</source>
      <translation>Nächste Abweichung (D)</translation>
    </message>
    <message>
      <source>Next doubt</source>
      <translation>Nächster Zweifelsfall</translation>
    </message>
    <message>
      <source>Next event</source>
      <translation>Nächstes Ereignis</translation>
    </message>
    <message>
      <source>Next member</source>
      <translation>Nächster Schlag</translation>
    </message>
    <message>
      <source>Next of the selected beat's class</source>
      <translation>Nächster aus der Klasse des gewählten Schlags</translation>
    </message>
    <message>
      <source>Next page</source>
      <translation>Nächste Seite</translation>
    </message>
    <message>
      <source>Next relative RR (%)</source>
      <translation>Nächstes relatives RR (%)</translation>
    </message>
    <message>
      <source>Next shape or label</source>
      <translation>Nächste Form oder nächstes Label</translation>
    </message>
    <message>
      <source>Next suggestion other than N</source>
      <translation>Nächster Vorschlag außer N</translation>
    </message>
    <message>
      <source>No ECG is regular enough to measure delays from, so the other tracks were moved 200 ms earlier.</source>
      <translation>Kein EKG ist regelmäßig genug, um Verzögerungen daran zu messen, daher wurden die anderen Spuren um 200 ms vorverlegt.</translation>
    </message>
    <message>
      <source>No ECG lead shows these beats, so they cannot be told apart.</source>
      <translation>Keine EKG-Ableitung zeigt diese Schläge, daher lassen sie sich nicht unterscheiden.</translation>
    </message>
    <message>
      <source>No ECG lead shows {0} of the beats, so their labels were not judged.</source>
      <translation>{0} der Schläge zeigt keine EKG-Ableitung, daher wurden ihre Labels nicht beurteilt.</translation>
    </message>
    <message>
      <source>No ECG lead shows {0} of the beats. There only the intervals were judged, which is less sure.</source>
      <translation>{0} der Schläge zeigt keine EKG-Ableitung. Dort wurden nur die Intervalle beurteilt, was unsicherer ist.</translation>
    </message>
    <message>
      <source>No ECG shows the R peaks. They are taken to lie {0} ms before {1}.</source>
      <translation>Kein EKG zeigt die R-Zacken. Sie werden {0} ms vor {1} angenommen.</translation>
    </message>
    <message>
      <source>No beat</source>
      <translation>Kein Schlag</translation>
    </message>
    <message>
      <source>No beats to check</source>
      <translation>Keine Schläge zu prüfen</translation>
    </message>
    <message>
      <source>No beats were found in {0}, so alone it misses them all.</source>
      <translation>In {0} wurden keine Schläge gefunden; allein verpasst der Sensor also alle.</translation>
    </message>
    <message>
      <source>No beats were found. It takes {0} s of changing signal without a gap.</source>
      <translation>Es wurden keine Schläge gefunden. Nötig sind {0} s veränderliches Signal ohne Lücke.</translation>
    </message>
    <message>
      <source>No beats were found. It takes {0} s of signal.</source>
      <translation>Es wurden keine Schläge gefunden. Nötig sind {0} s Signal.</translation>
    </message>
    <message>
      <source>No beats were given, so they were detected. Corrected beats give better results.</source>
      <translation>Es wurden keine Schläge angegeben, daher wurden sie automatisch erkannt. Korrigierte Schläge ergeben bessere Ergebnisse.</translation>
    </message>
    <message>
      <source>No blind reading is under way.</source>
      <translation>Es läuft keine verblindete Befundung.</translation>
    </message>
    <message>
      <source>No breaths were found in {0}.</source>
      <translation>In {0} wurden keine Atemzüge gefunden.</translation>
    </message>
    <message>
      <source>No channel is of a kind that shows heartbeats. See Channel ▸ Sensor kind.</source>
      <translation>Kein Kanal ist von einer Art, die Herzschläge zeigt. Siehe Kanal ▸ Sensorart.</translation>
    </message>
    <message>
      <source>No command has these words. Plugins are listed once a recording is open.</source>
      <translation>Kein Befehl enthält diese Wörter. Plugins erscheinen, sobald eine Aufnahme geöffnet ist.</translation>
    </message>
    <message>
      <source>No common shape</source>
      <translation>Keine gemeinsame Form</translation>
    </message>
    <message>
      <source>No common shape: {0}</source>
      <translation>Ohne gemeinsame Form: {0}</translation>
    </message>
    <message>
      <source>No earlier beat of: {0}</source>
      <translation>Kein früherer Schlag aus: {0}</translation>
    </message>
    <message>
      <source>No earlier event.</source>
      <translation>Kein früheres Ereignis.</translation>
    </message>
    <message>
      <source>No feature's name contains {0}. Names are such as: {1}.</source>
      <translation>Kein Merkmalsname enthält {0}. Die Namen lauten etwa: {1}.</translation>
    </message>
    <message>
      <source>No further beat of: {0}</source>
      <translation>Kein weiterer Schlag aus: {0}</translation>
    </message>
    <message>
      <source>No further event.</source>
      <translation>Kein weiteres Ereignis.</translation>
    </message>
    <message>
      <source>No further suggestion other than N.</source>
      <translation>Kein weiterer Vorschlag außer N.</translation>
    </message>
    <message>
      <source>No fusion gave a result.</source>
      <translation>Keine Fusion hat ein Ergebnis geliefert.</translation>
    </message>
    <message>
      <source>No heartbeats were found in {0}. Check its sensor kind, and look at the signal.</source>
      <translation>In {0} wurden keine Herzschläge gefunden. Prüfen Sie die Sensorart, und sehen Sie sich das Signal an.</translation>
    </message>
    <message>
      <source>No input had a trigger here.</source>
      <translation>Kein Eingang hatte hier einen Trigger.</translation>
    </message>
    <message>
      <source>No irregular rhythm was found. This is no diagnosis: short or regular episodes can be missed.</source>
      <translation>Es wurde kein unregelmäßiger Rhythmus gefunden. Das ist keine Diagnose: Kurze oder regelmäßige Episoden können übersehen werden.</translation>
    </message>
    <message>
      <source>No phases are marked. Those of Hetzel's protocol are assumed from a name like P03M2.</source>
      <translation>Es sind keine Phasen markiert. Wegen eines Namens wie P03M2 werden die aus Hetzels Protokoll angenommen.</translation>
    </message>
    <message>
      <source>No plugin chosen</source>
      <translation>Kein Plugin gewählt</translation>
    </message>
    <message>
      <source>No printer was found. Save as PDF instead.</source>
      <translation>Es wurde kein Drucker gefunden. Speichern Sie stattdessen als PDF.</translation>
    </message>
    <message>
      <source>No rate was found. It takes {0}, outside gaps and marked artefacts.</source>
      <translation>Es wurde keine Frequenz gefunden. Nötig sind {0}, außerhalb von Lücken und markierten Artefakten.</translation>
    </message>
    <message>
      <source>No row begins with a number or a time.</source>
      <translation>Keine Zeile beginnt mit einer Zahl oder einer Zeit.</translation>
    </message>
    <message>
      <source>No section holds these words.</source>
      <translation>Kein Abschnitt enthält diese Wörter. Das Handbuch ist auf Englisch.</translation>
    </message>
    <message>
      <source>No sensor was recognised in {0}. Is the sample rate right?</source>
      <translation>In {0} wurde kein Sensor erkannt. Stimmt die Abtastrate?</translation>
    </message>
    <message>
      <source>No set has {0}. The best is {1}: Se {2} %, +P {3} %.</source>
      <translation>Keine Auswahl erreicht {0}. Die beste ist {1}: Se {2} %, +P {3} %.</translation>
    </message>
    <message>
      <source>No set meets it in every phase.</source>
      <translation>Keine Auswahl erfüllt das in jeder Phase.</translation>
    </message>
    <message>
      <source>No signal can show heartbeats.</source>
      <translation>Kein Signal kann Herzschläge zeigen.</translation>
    </message>
    <message>
      <source>No table has a row for each phase. Run hrv or morphology with phases or events first.</source>
      <translation>Keine Tabelle hat eine Zeile je Phase. Führen Sie zuerst „Herzfrequenzvariabilität“ oder „Wellenformen“ mit Phasen oder Ereignissen aus.</translation>
    </message>
    <message>
      <source>No track here comes from a fusion. Find beats automatically, or choose a method from Fuse.</source>
      <translation>Keine Spur stammt hier aus einer Fusion. Lassen Sie Schläge automatisch finden, oder wählen Sie ein Verfahren im Menü Fusion.</translation>
    </message>
    <message>
      <source>No track is being compared. This is the working track, and the tables of any analyses follow.</source>
      <translation>Es wird keine Spur verglichen. Dies ist die Arbeitsspur; die Tabellen etwaiger Analysen folgen.</translation>
    </message>
    <message>
      <source>No trigger lies in the offset range '{0}'.</source>
      <translation>Kein Trigger liegt im Versatzbereich „{0}“.</translation>
    </message>
    <message>
      <source>No two tracks differ in six subjects or more, which is too few for a paired test.</source>
      <translation>Keine zwei Spuren unterscheiden sich bei sechs oder mehr Personen; das sind zu wenige für einen gepaarten Test.</translation>
    </message>
    <message>
      <source>No window of {0} s fits into {1} s. Choose a shorter window.</source>
      <translation>Kein Fenster von {0} s passt in {1} s. Wählen Sie ein kürzeres Fenster.</translation>
    </message>
    <message>
      <source>No.</source>
      <translation>Nr.</translation>
    </message>
    <message>
      <source>Nobody has labelled {0} of the beats. They count as N, whatever they are.</source>
      <translation>{0} der Schläge hat niemand gekennzeichnet. Sie zählen als N, was immer sie sind.</translation>
    </message>
    <message>
      <source>None: compare with {0}</source>
      <translation>Keine: mit {0} vergleichen</translation>
    </message>
    <message>
      <source>Normal</source>
      <translation>Normal</translation>
    </message>
    <message>
      <source>Normal (N)</source>
      <translation>Normal (N)</translation>
    </message>
    <message>
      <source>Normal intervals</source>
      <translation>Normale Intervalle</translation>
    </message>
    <message>
      <source>Normal intervals cover only {0} % of the time.</source>
      <translation>Normale Intervalle decken nur {0} % der Zeit ab.</translation>
    </message>
    <message>
      <source>Normalisation</source>
      <translation>Normierung</translation>
    </message>
    <message>
      <source>Not at the standard scale: {0} mm/s.</source>
      <translation>Nicht im Normmaßstab: {0} mm/s.</translation>
    </message>
    <message>
      <source>Not chosen by default, as the result would be scored against its own input: {0}.</source>
      <translation>Nicht vorgewählt, da das Ergebnis sonst an seiner eigenen Eingabe gemessen würde: {0}.</translation>
    </message>
    <message>
      <source>Not now</source>
      <translation>Nicht jetzt</translation>
    </message>
    <message>
      <source>Not saved</source>
      <translation>Nicht gespeichert</translation>
    </message>
    <message>
      <source>Not saved, so the recording stays open. Your edits are safe.</source>
      <translation>Nicht gespeichert, daher bleibt die Aufnahme offen. Ihre Änderungen sind sicher.</translation>
    </message>
    <message>
      <source>Note</source>
      <translation>Hinweis</translation>
    </message>
    <message>
      <source>Note the stretches that were looked at</source>
      <translation>Gesichtete Abschnitte vermerken</translation>
    </message>
    <message>
      <source>Notes</source>
      <translation>Hinweise</translation>
    </message>
    <message>
      <source>Nothing can be saved there. {0}</source>
      <translation>Dort lässt sich nichts speichern. {0}</translation>
    </message>
    <message>
      <source>Nothing has been opened yet</source>
      <translation>Noch nichts geöffnet</translation>
    </message>
    <message>
      <source>Nothing here suits its input '{0}'.</source>
      <translation>Nichts hier passt zur Eingabe „{0}“.</translation>
    </message>
    <message>
      <source>Nothing is being compared. Tick some tracks in the Compare panel.</source>
      <translation>Es wird nichts verglichen. Haken Sie unter „Vergleich“ Spuren an.</translation>
    </message>
    <message>
      <source>Nothing is saved.</source>
      <translation>Nichts wird gespeichert.</translation>
    </message>
    <message>
      <source>Nothing is shown. Tick a channel in the list on the left.</source>
      <translation>Nichts wird angezeigt. Haken Sie links in der Liste einen Kanal an.</translation>
    </message>
    <message>
      <source>Nothing looks doubtful.</source>
      <translation>Nichts sieht zweifelhaft aus.</translation>
    </message>
    <message>
      <source>Nothing was exported, since no entry was ticked.</source>
      <translation>Nichts wurde exportiert, da kein Eintrag angehakt war.</translation>
    </message>
    <message>
      <source>Nothing was fused: no two ECG triggers lie within {0} s, so the rhythm is unknown.</source>
      <translation>Nichts wurde fusioniert: Keine zwei EKG-Trigger liegen innerhalb von {0} s, daher ist der Rhythmus unbekannt.</translation>
    </message>
    <message>
      <source>Nothing was saved. {0}</source>
      <translation>Nichts wurde gespeichert. {0}</translation>
    </message>
    <message>
      <source>Nothing was tested, so the table only describes. A test takes several subjects with both phases.</source>
      <translation>Nichts wurde getestet, die Tabelle beschreibt also nur. Ein Test braucht mehrere Personen mit beiden Phasen.</translation>
    </message>
    <message>
      <source>Notices</source>
      <translation>Hinweise</translation>
    </message>
    <message>
      <source>Nudge one sample earlier</source>
      <translation>Einen Abtastwert früher</translation>
    </message>
    <message>
      <source>Nudge one sample later</source>
      <translation>Einen Abtastwert später</translation>
    </message>
    <message>
      <source>OK</source>
      <translation>OK</translation>
    </message>
    <message>
      <source>OUT OF DATE: {0}.</source>
      <translation>VERALTET: {0}.</translation>
    </message>
    <message>
      <source>Odd shape, unlike the other beats</source>
      <translation>Auffällige Form, anders als die übrigen Schläge</translation>
    </message>
    <message>
      <source>Odd shape, unlike the other breaths</source>
      <translation>Auffällige Form, anders als die übrigen Atemzüge</translation>
    </message>
    <message>
      <source>Of its {0} columns of times, column {1} is the steadiest, and is used.</source>
      <translation>Von {0} Zeitspalten ist Spalte {1} die gleichmäßigste und wird verwendet.</translation>
    </message>
    <message>
      <source>Of more than six sensors, only each alone, all but one, and all are tried. A set between these may do. Choose at most six to try every subset.</source>
      <translation>Von mehr als sechs Sensoren werden nur jeder allein, alle bis auf einen und alle versucht. Eine Auswahl dazwischen könnte genügen. Wählen Sie höchstens sechs, um jede Teilmenge zu versuchen.</translation>
    </message>
    <message>
      <source>Of more than six, only each alone, all but one, and all are tried.</source>
      <translation>Von mehr als sechs werden nur jeder allein, alle bis auf einen und alle versucht.</translation>
    </message>
    <message>
      <source>Of the reference's (%)</source>
      <translation>Von denen der Referenz (%)</translation>
    </message>
    <message>
      <source>Of {0} beats, {1} have a P mark and {2} a T mark.</source>
      <translation>Von {0} Schlägen haben {1} eine P-Marke und {2} eine T-Marke.</translation>
    </message>
    <message>
      <source>Of {0} tests, {1} have p &lt; 0.05, where chance alone gives up to {2}. {3} remain after Holm's correction.</source>
      <translation>Von {0} Tests haben {1} p &lt; 0,05, wobei der Zufall allein bis zu {2} ergibt. Nach der Holm-Korrektur bleiben {3}.</translation>
    </message>
    <message>
      <source>Offset</source>
      <translation>Versatz</translation>
    </message>
    <message>
      <source>Offset (ms)</source>
      <translation>Versatz (ms)</translation>
    </message>
    <message>
      <source>Offset SD (ms)</source>
      <translation>Versatz SD (ms)</translation>
    </message>
    <message>
      <source>Offset range (ms)</source>
      <translation>Versatz Spannweite (ms)</translation>
    </message>
    <message>
      <source>Offsets</source>
      <translation>Versatz</translation>
    </message>
    <message>
      <source>On Linux, printing needs CUPS and its library (libcups2).</source>
      <translation>Unter Linux braucht das Drucken CUPS und dessen Bibliothek (libcups2).</translation>
    </message>
    <message>
      <source>One decision for {0}.</source>
      <translation>Eine Entscheidung für {0}.</translation>
    </message>
    <message>
      <source>One positive number for each track, such as 2 1 1. Empty weighs all with 1.</source>
      <translation>Eine positive Zahl je Spur, etwa 2 1 1. Leer gewichtet alle mit 1.</translation>
    </message>
    <message>
      <source>One radar channel is enough. Left out: {0}.</source>
      <translation>Ein Radarkanal genügt. Ausgelassen: {0}.</translation>
    </message>
    <message>
      <source>One row</source>
      <translation>Nur eine Zeile</translation>
    </message>
    <message>
      <source>One sheet</source>
      <translation>Ein Blatt</translation>
    </message>
    <message>
      <source>Only HDF5 files that Beatmark exported can be imported.</source>
      <translation>Nur von Beatmark exportierte HDF5-Dateien lassen sich importieren.</translation>
    </message>
    <message>
      <source>Only RSCD and DST withstand motion.</source>
      <translation>Nur RSCD und DST vertragen Bewegung.</translation>
    </message>
    <message>
      <source>Only during activity</source>
      <translation>Nur bei Aktivität</translation>
    </message>
    <message>
      <source>Only the selected range (none yet)</source>
      <translation>Nur gewählter Bereich (noch keiner)</translation>
    </message>
    <message>
      <source>Only {0} holds beats, so there is nothing to fuse it with.</source>
      <translation>Nur {0} enthält Schläge; es gibt also nichts zu fusionieren.</translation>
    </message>
    <message>
      <source>Only {0} to {1}</source>
      <translation>Nur {0} bis {1}</translation>
    </message>
    <message>
      <source>Open</source>
      <translation>Öffnen</translation>
    </message>
    <message>
      <source>Open a recording</source>
      <translation>Aufnahme öffnen</translation>
    </message>
    <message>
      <source>Open a study…</source>
      <translation>Studie öffnen…</translation>
    </message>
    <message>
      <source>Open next</source>
      <translation>Nächste öffnen</translation>
    </message>
    <message>
      <source>Open recent</source>
      <translation>Zuletzt geöffnet</translation>
    </message>
    <message>
      <source>Open that recording</source>
      <translation>Diese Aufnahme öffnen</translation>
    </message>
    <message>
      <source>Open the next unfinished recording</source>
      <translation>Nächste nicht abgeschlossene Aufnahme öffnen</translation>
    </message>
    <message>
      <source>OpenSignals wrote it. Import the .txt or .edf file of the same recording.</source>
      <translation>Die Datei stammt von OpenSignals. Importieren Sie die .txt- oder .edf-Datei derselben Aufnahme.</translation>
    </message>
    <message>
      <source>Opening…</source>
      <translation>Wird geöffnet…</translation>
    </message>
    <message>
      <source>Open…</source>
      <translation>Öffnen…</translation>
    </message>
    <message>
      <source>Or drop a recording, a device's file or a folder of them here.</source>
      <translation>Oder ziehen Sie eine Aufnahme, die Datei eines Geräts oder einen Ordner damit hierher.</translation>
    </message>
    <message>
      <source>Order</source>
      <translation>Reihenfolge</translation>
    </message>
    <message>
      <source>Other</source>
      <translation>Sonstiges</translation>
    </message>
    <message>
      <source>Other label…</source>
      <translation>Anderes Label…</translation>
    </message>
    <message>
      <source>Other parameters</source>
      <translation>Übrige Parameter</translation>
    </message>
    <message>
      <source>Other reader</source>
      <translation>Anderer Befunder</translation>
    </message>
    <message>
      <source>Other triggers</source>
      <translation>Weitere Trigger</translation>
    </message>
    <message>
      <source>Otherwise contact ECGs, pressure lines and ear or finger clips are left out when a capacitive ECG, a BCG or a radar is among the signals.</source>
      <translation>Sonst werden Kontakt-EKGs, Druckkatheter und Ohr- oder Fingerclips ausgelassen, wenn ein kapazitives EKG, ein BKG oder ein Radar unter den Signalen ist.</translation>
    </message>
    <message>
      <source>Out of range</source>
      <translation>Außerhalb des Bereichs</translation>
    </message>
    <message>
      <source>Output delay (def_V)</source>
      <translation>Ausgabeverzögerung (def_V)</translation>
    </message>
    <message>
      <source>Output spacing (g_TrigEnde)</source>
      <translation>Ausgabeabstand (g_TrigEnde)</translation>
    </message>
    <message>
      <source>Oxygen saturation</source>
      <translation>Sauerstoffsättigung</translation>
    </message>
    <message>
      <source>P templates (Haar detail)</source>
      <translation>P-Vorlagen (Haar-Detail)</translation>
    </message>
    <message>
      <source>PCG</source>
      <translation>PKG</translation>
    </message>
    <message>
      <source>PPG</source>
      <translation>PPG</translation>
    </message>
    <message>
      <source>PPG delays in the mean</source>
      <translation>PPG-Verzögerungen im Mittel</translation>
    </message>
    <message>
      <source>PPG triggers</source>
      <translation>PPG-Trigger</translation>
    </message>
    <message>
      <source>PPG window (gP)</source>
      <translation>PPG-Fenster (gP)</translation>
    </message>
    <message>
      <source>PPG window without ECG (g2)</source>
      <translation>PPG-Fenster ohne EKG (g2)</translation>
    </message>
    <message>
      <source>PR, peak to peak (ms)</source>
      <translation>PR, von Gipfel zu Gipfel (ms)</translation>
    </message>
    <message>
      <source>Paced or unclassifiable</source>
      <translation>Stimuliert oder nicht klassifizierbar</translation>
    </message>
    <message>
      <source>Page view</source>
      <translation>Seitenansicht</translation>
    </message>
    <message>
      <source>Page {0} of {1}</source>
      <translation>Seite {0} von {1}</translation>
    </message>
    <message>
      <source>Paired comparison</source>
      <translation>Gepaarter Vergleich</translation>
    </message>
    <message>
      <source>Pairs</source>
      <translation>Paare</translation>
    </message>
    <message>
      <source>Pan–Tompkins</source>
      <translation>Pan–Tompkins</translation>
    </message>
    <message>
      <source>Paper</source>
      <translation>Papier</translation>
    </message>
    <message>
      <source>Parameter</source>
      <translation>Parameter</translation>
    </message>
    <message>
      <source>Part</source>
      <translation>Teil</translation>
    </message>
    <message>
      <source>Parts of the features' names, with commas between. Empty takes all. Choose them before looking at the results: the fewer the tests, the milder their correction.</source>
      <translation>Teile der Merkmalsnamen, durch Kommas getrennt. Leer nimmt alle. Wählen Sie sie, bevor Sie die Ergebnisse ansehen: Je weniger Tests, desto milder ihre Korrektur.</translation>
    </message>
    <message>
      <source>Pass for CT diagnostics</source>
      <translation>Geeignet für CT-Diagnostik</translation>
    </message>
    <message>
      <source>Pass for CT screening</source>
      <translation>Geeignet für CT-Screening</translation>
    </message>
    <message>
      <source>Pause</source>
      <translation>Pause</translation>
    </message>
    <message>
      <source>Peaks that leave their row are cut off.</source>
      <translation>Spitzen, die ihre Reihe verlassen, sind abgeschnitten.</translation>
    </message>
    <message>
      <source>Pearson's r over subjects, each with the mean of their recordings; undefined where a value never varies. The p values are not corrected for the number of tests.</source>
      <translation>Pearsons r über die Personen, jede mit dem Mittel ihrer Aufnahmen; undefiniert, wo ein Wert nie variiert. Die p-Werte sind nicht für die Zahl der Tests korrigiert.</translation>
    </message>
    <message>
      <source>Person id, age, sex, height, weight, the start, the header's comments, file names, reviewers.</source>
      <translation>Personenkennung, Alter, Geschlecht, Größe, Gewicht, Beginn, die Kommentare im Header, Dateinamen, Namen der Prüfenden.</translation>
    </message>
    <message>
      <source>Phase</source>
      <translation>Phase</translation>
    </message>
    <message>
      <source>Phases</source>
      <translation>Phasen</translation>
    </message>
    <message>
      <source>Phases or events</source>
      <translation>Phasen oder Ereignisse</translation>
    </message>
    <message>
      <source>Pieces</source>
      <translation>Stücke</translation>
    </message>
    <message>
      <source>Pieces of 2 s</source>
      <translation>Stücke von 2 s</translation>
    </message>
    <message>
      <source>Plot</source>
      <translation>Kurve</translation>
    </message>
    <message>
      <source>Plot Se and +P against one parameter.</source>
      <translation>Se und +P über einem Parameter auftragen.</translation>
    </message>
    <message>
      <source>Plot of the chosen channel</source>
      <translation>Kurve des gewählten Kanals</translation>
    </message>
    <message>
      <source>Plots</source>
      <translation>Diagramme</translation>
    </message>
    <message>
      <source>Plugin</source>
      <translation>Plugin</translation>
    </message>
    <message>
      <source>Plugin, version, inputs and parameters</source>
      <translation>Plugin, Version, Eingänge und Parameter</translation>
    </message>
    <message>
      <source>Plugins choose their inputs and presets by the kind of sensor.</source>
      <translation>Plugins wählen ihre Eingänge und Voreinstellungen nach der Sensorart.</translation>
    </message>
    <message>
      <source>Poincaré SD1 (ms)</source>
      <translation>Poincaré-SD1 (ms)</translation>
    </message>
    <message>
      <source>Poincaré SD2 (ms)</source>
      <translation>Poincaré-SD2 (ms)</translation>
    </message>
    <message>
      <source>Poincaré plot</source>
      <translation>Poincaré-Diagramm</translation>
    </message>
    <message>
      <source>Polarity</source>
      <translation>Polarität</translation>
    </message>
    <message>
      <source>Poor signal</source>
      <translation>Schlechtes Signal</translation>
    </message>
    <message>
      <source>Positive area</source>
      <translation>Positive Fläche</translation>
    </message>
    <message>
      <source>Positive predictivity: TP / (TP + FP)</source>
      <translation>Positiver Vorhersagewert: TP / (TP + FP)</translation>
    </message>
    <message>
      <source>Possible atrial fibrillation or flutter. This is no diagnosis.</source>
      <translation>Mögliches Vorhofflimmern oder -flattern. Das ist keine Diagnose.</translation>
    </message>
    <message>
      <source>Power (ms²)</source>
      <translation>Leistung (ms²)</translation>
    </message>
    <message>
      <source>Preset</source>
      <translation>Voreinstellung</translation>
    </message>
    <message>
      <source>Press Enter to correct {0} here: {1}. Or press ? first, to see why it erred.</source>
      <translation>Die Eingabetaste korrigiert {0} hier: {1}. Zuvor zeigt ?, wie es zu dem Fehler kam.</translation>
    </message>
    <message>
      <source>Press J for the places that Beatmark itself doubts. File ▸ Import reads a recording of your own.</source>
      <translation>J führt zu den Stellen, an denen Beatmark selbst zweifelt. Datei ▸ Importieren liest Ihre eigene Aufnahme.</translation>
    </message>
    <message>
      <source>Press Open next. In a recording, Ctrl+Enter finishes the review, saves, and opens the next.</source>
      <translation>Drücken Sie „Nächste öffnen“. In einer Aufnahme schließt Strg+Eingabe die Prüfung ab, speichert und öffnet die nächste.</translation>
    </message>
    <message>
      <source>Preview</source>
      <translation>Vorschau</translation>
    </message>
    <message>
      <source>Previous</source>
      <translation>Zurück</translation>
    </message>
    <message>
      <source>Previous artefact or phase</source>
      <translation>Voriges Artefakt oder vorige Phase</translation>
    </message>
    <message>
      <source>Previous beat</source>
      <translation>Voriger Schlag</translation>
    </message>
    <message>
      <source>Previous beat of the group</source>
      <translation>Voriger Schlag der Gruppe</translation>
    </message>
    <message>
      <source>Previous disagreement</source>
      <translation>Vorige Abweichung</translation>
    </message>
    <message>
      <source>Previous doubt</source>
      <translation>Voriger Zweifelsfall</translation>
    </message>
    <message>
      <source>Previous event</source>
      <translation>Voriges Ereignis</translation>
    </message>
    <message>
      <source>Previous of the selected beat's class</source>
      <translation>Voriger aus der Klasse des gewählten Schlags</translation>
    </message>
    <message>
      <source>Previous page</source>
      <translation>Vorige Seite</translation>
    </message>
    <message>
      <source>Previous shape or label</source>
      <translation>Vorige Form oder voriges Label</translation>
    </message>
    <message>
      <source>Print or save as PDF</source>
      <translation>Drucken oder als PDF speichern</translation>
    </message>
    <message>
      <source>Print or save as PDF…</source>
      <translation>Drucken oder als PDF speichern…</translation>
    </message>
    <message>
      <source>Print…</source>
      <translation>Drucken…</translation>
    </message>
    <message>
      <source>Privacy</source>
      <translation>Datenschutz</translation>
    </message>
    <message>
      <source>Progress</source>
      <translation>Fortschritt</translation>
    </message>
    <message>
      <source>Proposals</source>
      <translation>Vorschläge</translation>
    </message>
    <message>
      <source>Propose artefacts</source>
      <translation>Artefakte vorschlagen</translation>
    </message>
    <message>
      <source>Proposed artefacts: {0}</source>
      <translation>Vorgeschlagene Artefakte: {0}</translation>
    </message>
    <message>
      <source>Proposes spans of clipping, flat line, noise, spikes, baseline jumps and motion on any channel.</source>
      <translation>Schlägt auf jedem Kanal Abschnitte mit Übersteuerung, Nulllinie, Rauschen, Spikes, Grundliniensprüngen und Bewegung vor.</translation>
    </message>
    <message>
      <source>Proposes spans of possible atrial fibrillation or flutter, from the intervals and the P waves. It is no diagnosis.</source>
      <translation>Schlägt aus den Intervallen und den P-Wellen Abschnitte mit möglichem Vorhofflimmern oder -flattern vor. Das ist keine Diagnose.</translation>
    </message>
    <message>
      <source>Protocol</source>
      <translation>Protokoll</translation>
    </message>
    <message>
      <source>Pulse beats</source>
      <translation>Pulsschläge</translation>
    </message>
    <message>
      <source>Pulse rate</source>
      <translation>Pulsfrequenz</translation>
    </message>
    <message>
      <source>Pulse transit time</source>
      <translation>Pulslaufzeit</translation>
    </message>
    <message>
      <source>Pulse wave</source>
      <translation>Pulswelle</translation>
    </message>
    <message>
      <source>Put back: {0}</source>
      <translation>Wieder eingetragen: {0}</translation>
    </message>
    <message>
      <source>Put dropped entries back</source>
      <translation>Entfernte Einträge wieder eintragen</translation>
    </message>
    <message>
      <source>Put each trigger on the shape's main peak.</source>
      <translation>Jeden Trigger auf die Hauptspitze der Form setzen.</translation>
    </message>
    <message>
      <source>Put the new folder into</source>
      <translation>Neuen Ordner anlegen in</translation>
    </message>
    <message>
      <source>Put the recordings into</source>
      <translation>Aufnahmen ablegen in</translation>
    </message>
    <message>
      <source>Put them back</source>
      <translation>Wieder eintragen</translation>
    </message>
    <message>
      <source>Put {0} back to how it was before anyone edited it? Undo reverses this.</source>
      <translation>{0} auf den Stand vor jeder Bearbeitung zurücksetzen? Das lässt sich rückgängig machen.</translation>
    </message>
    <message>
      <source>Put {0} on {1}</source>
      <translation>{0} auf {1} legen</translation>
    </message>
    <message>
      <source>Puts {0} on that lead, so that its marks count. The beats stay as they are.</source>
      <translation>Legt {0} auf diese Ableitung, sodass deren Marken gelten. Die Schläge bleiben, wie sie sind.</translation>
    </message>
    <message>
      <source>Q (quadrature)</source>
      <translation>Q (Quadratur)</translation>
    </message>
    <message>
      <source>Q90 − Q10 (ms)</source>
      <translation>Q90 − Q10 (ms)</translation>
    </message>
    <message>
      <source>QRS templates</source>
      <translation>QRS-Vorlagen</translation>
    </message>
    <message>
      <source>Quality fusion</source>
      <translation>Qualitätsfusion</translation>
    </message>
    <message>
      <source>Quality fusion needs at least one trigger track.</source>
      <translation>Die Qualitätsfusion braucht mindestens eine Triggerspur.</translation>
    </message>
    <message>
      <source>Quit</source>
      <translation>Beenden</translation>
    </message>
    <message>
      <source>R peaks</source>
      <translation>R-Zacken</translation>
    </message>
    <message>
      <source>RLS learns faster and cancels more.</source>
      <translation>RLS lernt schneller und kompensiert mehr.</translation>
    </message>
    <message>
      <source>RMSSD (ms)</source>
      <translation>RMSSD (ms)</translation>
    </message>
    <message>
      <source>RR</source>
      <translation>RR</translation>
    </message>
    <message>
      <source>RR (ms)</source>
      <translation>RR (ms)</translation>
    </message>
    <message>
      <source>RR agreement</source>
      <translation>RR-Übereinstimmung</translation>
    </message>
    <message>
      <source>RR intervals</source>
      <translation>RR-Intervalle</translation>
    </message>
    <message>
      <source>RR intervals in the mean</source>
      <translation>RR-Intervalle im Mittel</translation>
    </message>
    <message>
      <source>RR tolerance (deck_RR)</source>
      <translation>RR-Toleranz (deck_RR)</translation>
    </message>
    <message>
      <source>RSA is the breath's effect on the RR interval; rsa-ar uses Burg's spectrum.</source>
      <translation>RSA ist die Wirkung der Atmung auf das RR-Intervall; RSA-AR nutzt das Burg-Spektrum.</translation>
    </message>
    <message>
      <source>RT interval</source>
      <translation>RT-Intervall</translation>
    </message>
    <message>
      <source>RT interval (ms)</source>
      <translation>RT-Intervall (ms)</translation>
    </message>
    <message>
      <source>Radar</source>
      <translation>Radar</translation>
    </message>
    <message>
      <source>Radar amplitude and phase</source>
      <translation>Radaramplitude und -phase</translation>
    </message>
    <message>
      <source>Radar beats</source>
      <translation>Radar-Schläge</translation>
    </message>
    <message>
      <source>Range</source>
      <translation>Bereich</translation>
    </message>
    <message>
      <source>Range of PR (ms)</source>
      <translation>Spannweite von PR (ms)</translation>
    </message>
    <message>
      <source>Range of RT (ms)</source>
      <translation>Spannweite von RT (ms)</translation>
    </message>
    <message>
      <source>Range of corrected RT (ms)</source>
      <translation>Spannweite des korrigierten RT (ms)</translation>
    </message>
    <message>
      <source>Rank</source>
      <translation>Rang</translation>
    </message>
    <message>
      <source>Ranking of the movement features</source>
      <translation>Rangfolge der Bewegungsmerkmale</translation>
    </message>
    <message>
      <source>Rate</source>
      <translation>Rate</translation>
    </message>
    <message>
      <source>Rate (/min)</source>
      <translation>Frequenz (/min)</translation>
    </message>
    <message>
      <source>Ratio (up to 10)</source>
      <translation>Verhältnis (bis 10)</translation>
    </message>
    <message>
      <source>Ratio above {0} (%)</source>
      <translation>Verhältnis über {0} (%)</translation>
    </message>
    <message>
      <source>Read on</source>
      <translation>Weiter befunden</translation>
    </message>
    <message>
      <source>Reader</source>
      <translation>Befunder</translation>
    </message>
    <message>
      <source>Reading the history…</source>
      <translation>Verlauf wird gelesen…</translation>
    </message>
    <message>
      <source>Readings pointing down</source>
      <translation>Messwerte nach unten</translation>
    </message>
    <message>
      <source>Readings pointing up</source>
      <translation>Messwerte nach oben</translation>
    </message>
    <message>
      <source>Reading…</source>
      <translation>Wird gelesen…</translation>
    </message>
    <message>
      <source>Realign</source>
      <translation>Ausrichten</translation>
    </message>
    <message>
      <source>Realign {0} beats</source>
      <translation>{0} Schläge ausrichten</translation>
    </message>
    <message>
      <source>Reason</source>
      <translation>Grund</translation>
    </message>
    <message>
      <source>Recent recordings</source>
      <translation>Zuletzt geöffnete Aufnahmen</translation>
    </message>
    <message>
      <source>Recognising…</source>
      <translation>Wird erkannt…</translation>
    </message>
    <message>
      <source>Recording</source>
      <translation>Aufnahme</translation>
    </message>
    <message>
      <source>Recordings</source>
      <translation>Aufnahmen</translation>
    </message>
    <message>
      <source>Records without a stamp are left out: {0}, from number {1}.</source>
      <translation>Datensätze ohne Zeitstempel werden ausgelassen: {0}, ab Nummer {1}.</translation>
    </message>
    <message>
      <source>Recover</source>
      <translation>Wiederherstellen</translation>
    </message>
    <message>
      <source>Recover edits</source>
      <translation>Änderungen wiederherstellen</translation>
    </message>
    <message>
      <source>Recovering…</source>
      <translation>Wird wiederhergestellt…</translation>
    </message>
    <message>
      <source>Red</source>
      <translation>Rot</translation>
    </message>
    <message>
      <source>Red/infrared ratio of the pulse</source>
      <translation>Verhältnis Rot/Infrarot des Pulses</translation>
    </message>
    <message>
      <source>Red/infrared ratio of the rest</source>
      <translation>Verhältnis Rot/Infrarot des Rests</translation>
    </message>
    <message>
      <source>Redo</source>
      <translation>Wiederholen</translation>
    </message>
    <message>
      <source>Reduced to one sheet</source>
      <translation>Auf ein Blatt verkleinert</translation>
    </message>
    <message>
      <source>Reference</source>
      <translation>Referenz</translation>
    </message>
    <message>
      <source>Reference phase</source>
      <translation>Referenzphase</translation>
    </message>
    <message>
      <source>Refined breathing rate (/min)</source>
      <translation>Verfeinerte Atemfrequenz (/min)</translation>
    </message>
    <message>
      <source>Refined rate (/min)</source>
      <translation>Verfeinerte Frequenz (/min)</translation>
    </message>
    <message>
      <source>Refractory time</source>
      <translation>Refraktärzeit</translation>
    </message>
    <message>
      <source>Reject (Space)</source>
      <translation>Ablehnen (Leertaste)</translation>
    </message>
    <message>
      <source>Reject all</source>
      <translation>Alle ablehnen</translation>
    </message>
    <message>
      <source>Reject proposed artefacts ({0})</source>
      <translation>Vorgeschlagene Artefakte ablehnen ({0})</translation>
    </message>
    <message>
      <source>Relative RR (%)</source>
      <translation>Relatives RR (%)</translation>
    </message>
    <message>
      <source>Remaining power</source>
      <translation>Restleistung</translation>
    </message>
    <message>
      <source>Rename track</source>
      <translation>Spur umbenennen</translation>
    </message>
    <message>
      <source>Rename {0} to {1}</source>
      <translation>{0} in {1} umbenennen</translation>
    </message>
    <message>
      <source>Rename…</source>
      <translation>Umbenennen…</translation>
    </message>
    <message>
      <source>Reopen the review of {0}</source>
      <translation>Prüfung von {0} wieder aufnehmen</translation>
    </message>
    <message>
      <source>Repeat short series</source>
      <translation>Kurze Reihen wiederholen</translation>
    </message>
    <message>
      <source>Repeatability</source>
      <translation>Wiederholbarkeit</translation>
    </message>
    <message>
      <source>Repeating patterns of the rhythm</source>
      <translation>Wiederkehrende Muster des Rhythmus</translation>
    </message>
    <message>
      <source>Repeats up to 300 s of intervals end to end for the spectrum, as published.</source>
      <translation>Reiht die Intervalle für das Spektrum bis zu 300 s aneinander, wie publiziert.</translation>
    </message>
    <message>
      <source>Replace</source>
      <translation>Ersetzen</translation>
    </message>
    <message>
      <source>Replace given labels</source>
      <translation>Vergebene Labels ersetzen</translation>
    </message>
    <message>
      <source>Requirement</source>
      <translation>Anforderung</translation>
    </message>
    <message>
      <source>Requirement 1</source>
      <translation>Anforderung 1</translation>
    </message>
    <message>
      <source>Requirement 2</source>
      <translation>Anforderung 2</translation>
    </message>
    <message>
      <source>Resize {0} to {1}–{2}</source>
      <translation>{0} auf {1}–{2} ändern</translation>
    </message>
    <message>
      <source>Respiration</source>
      <translation>Atmung</translation>
    </message>
    <message>
      <source>Respiration curve from the ECG</source>
      <translation>Atemkurve aus dem EKG</translation>
    </message>
    <message>
      <source>Rest is assumed from a name like P03M1.</source>
      <translation>Wegen eines Namens wie P03M1 wird Ruhe angenommen.</translation>
    </message>
    <message>
      <source>Restore</source>
      <translation>Zurücksetzen</translation>
    </message>
    <message>
      <source>Restore first state</source>
      <translation>Urzustand wiederherstellen</translation>
    </message>
    <message>
      <source>Restore first state…</source>
      <translation>Urzustand wiederherstellen…</translation>
    </message>
    <message>
      <source>Restore the first state of {0}</source>
      <translation>Urzustand von {0} wiederherstellen</translation>
    </message>
    <message>
      <source>Result</source>
      <translation>Ergebnis</translation>
    </message>
    <message>
      <source>Result's name</source>
      <translation>Ergebnisname</translation>
    </message>
    <message>
      <source>Results</source>
      <translation>Ergebnisse</translation>
    </message>
    <message>
      <source>Results of {0}</source>
      <translation>Ergebnisse von {0}</translation>
    </message>
    <message>
      <source>Return map</source>
      <translation>Return-Map</translation>
    </message>
    <message>
      <source>Return map, hour {0}</source>
      <translation>Return-Map, Stunde {0}</translation>
    </message>
    <message>
      <source>Reverse time, for a second track to fuse with the forward one.</source>
      <translation>Die Zeit umkehren, für eine zweite Spur zur Fusion mit der vorwärts erkannten.</translation>
    </message>
    <message>
      <source>Review</source>
      <translation>Prüfung</translation>
    </message>
    <message>
      <source>Review multi-sensor heart recordings: detect, fuse, correct, compare.</source>
      <translation>Multisensor-Herzaufnahmen prüfen: erkennen, fusionieren, korrigieren, vergleichen.</translation>
    </message>
    <message>
      <source>Reviewer</source>
      <translation>Prüfende Person</translation>
    </message>
    <message>
      <source>Reviewer's name…</source>
      <translation>Name der prüfenden Person…</translation>
    </message>
    <message>
      <source>Rhythm</source>
      <translation>Rhythmus</translation>
    </message>
    <message>
      <source>Right (%)</source>
      <translation>Richtig (%)</translation>
    </message>
    <message>
      <source>Right by guessing</source>
      <translation>Richtig durch Raten</translation>
    </message>
    <message>
      <source>Right in training</source>
      <translation>Richtig im Training</translation>
    </message>
    <message>
      <source>Right in unseen subjects</source>
      <translation>Richtig bei unbekannten Personen</translation>
    </message>
    <message>
      <source>Row of the table</source>
      <translation>Zeile der Tabelle</translation>
    </message>
    <message>
      <source>Rows are missing at {0} places, first before line {1}. They are gaps, of {2} s in all.</source>
      <translation>An {0} Stellen fehlen Zeilen, zuerst vor Zeile {1}. Sie sind Lücken von insgesamt {2} s.</translation>
    </message>
    <message>
      <source>Rows are the reference's classes, and columns the track's. Extra triggers have no reference beat.</source>
      <translation>Die Zeilen sind die Klassen der Referenz, die Spalten die der Spur. Zusätzliche Trigger haben keinen Referenzschlag.</translation>
    </message>
    <message>
      <source>Rows on a page</source>
      <translation>Reihen auf einer Seite</translation>
    </message>
    <message>
      <source>Rows that share a stamp are turned round too. Check the signal's shape.</source>
      <translation>Auch Zeilen mit gleichem Zeitstempel werden umgekehrt. Prüfen Sie die Form des Signals.</translation>
    </message>
    <message>
      <source>Rows without a time are left out, from line {0}.</source>
      <translation>Zeilen ohne Zeit werden ausgelassen, ab Zeile {0}.</translation>
    </message>
    <message>
      <source>Rows without an interval are left out: {0} in all. Beats after them may lie too early.</source>
      <translation>Zeilen ohne Intervall entfallen: insgesamt {0}. Spätere Schläge können zu früh liegen.</translation>
    </message>
    <message>
      <source>Rows: {0}. Columns: {1}.</source>
      <translation>Zeilen: {0}. Spalten: {1}.</translation>
    </message>
    <message>
      <source>Rule</source>
      <translation>Regel</translation>
    </message>
    <message>
      <source>Rules of the decision tree</source>
      <translation>Regeln des Entscheidungsbaums</translation>
    </message>
    <message>
      <source>Run</source>
      <translation>Ausführen</translation>
    </message>
    <message>
      <source>Run a detector first, or choose among the tracks.</source>
      <translation>Führen Sie zuerst einen Detektor aus, oder wählen Sie unter den Spuren.</translation>
    </message>
    <message>
      <source>Run a plugin on all</source>
      <translation>Plugin für alle ausführen</translation>
    </message>
    <message>
      <source>Run a plugin on all…</source>
      <translation>Plugin auf alle anwenden…</translation>
    </message>
    <message>
      <source>Run again</source>
      <translation>Neu berechnen</translation>
    </message>
    <message>
      <source>Run all fusions on {0}</source>
      <translation>Alle Fusionen auf {0} ausführen</translation>
    </message>
    <message>
      <source>Run and compare</source>
      <translation>Ausführen und vergleichen</translation>
    </message>
    <message>
      <source>Run backward</source>
      <translation>Rückwärts laufen</translation>
    </message>
    <message>
      <source>Run it again</source>
      <translation>Neu ausführen</translation>
    </message>
    <message>
      <source>Run on all</source>
      <translation>Auf alle anwenden</translation>
    </message>
    <message>
      <source>Run the analysis that makes it first.</source>
      <translation>Führen Sie zuerst die Analyse aus, die sie erzeugt.</translation>
    </message>
    <message>
      <source>Run {0} on {1}</source>
      <translation>{0} ausführen für {1}</translation>
    </message>
    <message>
      <source>Running rrHRV</source>
      <translation>Gleitende rrHRV</translation>
    </message>
    <message>
      <source>Running {0}…</source>
      <translation>Läuft: {0}…</translation>
    </message>
    <message>
      <source>Runs at once</source>
      <translation>Gleichzeitige Läufe</translation>
    </message>
    <message>
      <source>Runs every fusion that suits the sensors you tick (Ctrl+Shift+D).</source>
      <translation>Führt jede Fusion aus, die zu den angehakten Sensoren passt (Strg+Umschalt+D).</translation>
    </message>
    <message>
      <source>Runs the best detector on each usable channel, fuses the results, and suggests labels from the ECG.</source>
      <translation>Wendet auf jeden brauchbaren Kanal den besten Detektor an, fusioniert die Ergebnisse und schlägt aus dem EKG Labels vor.</translation>
    </message>
    <message>
      <source>R–J interval</source>
      <translation>R–J-Intervall</translation>
    </message>
    <message>
      <source>S bigeminy</source>
      <translation>S-Bigeminus</translation>
    </message>
    <message>
      <source>S couplet</source>
      <translation>S-Couplet</translation>
    </message>
    <message>
      <source>S run</source>
      <translation>S-Salve</translation>
    </message>
    <message>
      <source>S trigeminy</source>
      <translation>S-Trigeminus</translation>
    </message>
    <message>
      <source>SCG</source>
      <translation>SKG</translation>
    </message>
    <message>
      <source>SCG beats</source>
      <translation>SKG-Schläge</translation>
    </message>
    <message>
      <source>SD (ms)</source>
      <translation>SD (ms)</translation>
    </message>
    <message>
      <source>SD of PR (ms)</source>
      <translation>SD von PR (ms)</translation>
    </message>
    <message>
      <source>SD of RT (ms)</source>
      <translation>SD von RT (ms)</translation>
    </message>
    <message>
      <source>SD of corrected RT (ms)</source>
      <translation>SD des korrigierten RT (ms)</translation>
    </message>
    <message>
      <source>SD1/SD2</source>
      <translation>SD1/SD2</translation>
    </message>
    <message>
      <source>SD2 is 0</source>
      <translation>SD2 ist 0</translation>
    </message>
    <message>
      <source>SDANN (ms)</source>
      <translation>SDANN (ms)</translation>
    </message>
    <message>
      <source>SDNN (ms)</source>
      <translation>SDNN (ms)</translation>
    </message>
    <message>
      <source>SDNN index (ms)</source>
      <translation>SDNN-Index (ms)</translation>
    </message>
    <message>
      <source>SDSD (ms)</source>
      <translation>SDSD (ms)</translation>
    </message>
    <message>
      <source>SNR against a clean pulse</source>
      <translation>SNR gegen sauberen Puls</translation>
    </message>
    <message>
      <source>ST templates</source>
      <translation>ST-Vorlagen</translation>
    </message>
    <message>
      <source>Sample entropy</source>
      <translation>Sample-Entropie</translation>
    </message>
    <message>
      <source>Sample rate (Hz)</source>
      <translation>Abtastrate (Hz)</translation>
    </message>
    <message>
      <source>Samples</source>
      <translation>Stichproben</translation>
    </message>
    <message>
      <source>Samples arrive in blocks of this length, and a trigger waits for the end of its block.</source>
      <translation>Abtastwerte treffen in Blöcken dieser Länge ein, und ein Trigger wartet auf das Ende seines Blocks.</translation>
    </message>
    <message>
      <source>Samples of signals</source>
      <translation>Abtastwerte von Signalen</translation>
    </message>
    <message>
      <source>Saturation (%)</source>
      <translation>Sättigung (%)</translation>
    </message>
    <message>
      <source>Saturation comes from the pulse's size relative to the steady level, in raw red and infrared light.</source>
      <translation>Die Sättigung ergibt sich aus der Pulshöhe im Verhältnis zum Gleichanteil, in den Rohsignalen für Rot und Infrarot.</translation>
    </message>
    <message>
      <source>Saturation takes at least {0} s of signal.</source>
      <translation>Die Sättigung braucht mindestens {0} s Signal.</translation>
    </message>
    <message>
      <source>Saturation transform</source>
      <translation>Sättigungstransformation</translation>
    </message>
    <message>
      <source>Save</source>
      <translation>Speichern</translation>
    </message>
    <message>
      <source>Save a copy…</source>
      <translation>Kopie speichern…</translation>
    </message>
    <message>
      <source>Save as PDF</source>
      <translation>Als PDF speichern</translation>
    </message>
    <message>
      <source>Save as PDF…</source>
      <translation>Als PDF speichern…</translation>
    </message>
    <message>
      <source>Saved to {0}</source>
      <translation>Gespeichert in {0}</translation>
    </message>
    <message>
      <source>Saved. That is the whole round.</source>
      <translation>Gespeichert. Das war der ganze Ablauf.</translation>
    </message>
    <message>
      <source>Saved. {0}</source>
      <translation>Gespeichert. {0}</translation>
    </message>
    <message>
      <source>Saving…</source>
      <translation>Wird gespeichert…</translation>
    </message>
    <message>
      <source>Say whether each track would do for triggering a CT scanner.</source>
      <translation>Zeigt, ob jede Spur zum Triggern eines CT taugen würde.</translation>
    </message>
    <message>
      <source>Scope</source>
      <translation>Umfang</translation>
    </message>
    <message>
      <source>Score limit</source>
      <translation>Punktgrenze</translation>
    </message>
    <message>
      <source>Score the subsets</source>
      <translation>Teilmengen bewerten</translation>
    </message>
    <message>
      <source>Scored</source>
      <translation>Bewertet</translation>
    </message>
    <message>
      <source>Se (%)</source>
      <translation>Se (%)</translation>
    </message>
    <message>
      <source>Se Q1 (%)</source>
      <translation>Se Q1 (%)</translation>
    </message>
    <message>
      <source>Se Q3 (%)</source>
      <translation>Se Q3 (%)</translation>
    </message>
    <message>
      <source>Se alone (%)</source>
      <translation>Se allein (%)</translation>
    </message>
    <message>
      <source>Se and +P for each 15 s. Artefacts are shaded.</source>
      <translation>Se und +P für je 15 s. Artefakte sind schattiert.</translation>
    </message>
    <message>
      <source>Se and +P ≥ {0} %</source>
      <translation>Se und +P ≥ {0} %</translation>
    </message>
    <message>
      <source>Se median (%)</source>
      <translation>Se, Median (%)</translation>
    </message>
    <message>
      <source>Se range (%)</source>
      <translation>Se, Spannweite (%)</translation>
    </message>
    <message>
      <source>Search</source>
      <translation>Suche</translation>
    </message>
    <message>
      <source>Search back</source>
      <translation>Rückwärtssuche</translation>
    </message>
    <message>
      <source>Search the manual</source>
      <translation>Im Handbuch suchen</translation>
    </message>
    <message>
      <source>Second Q1</source>
      <translation>Zweite: Q1</translation>
    </message>
    <message>
      <source>Second Q3</source>
      <translation>Zweite: Q3</translation>
    </message>
    <message>
      <source>Second device</source>
      <translation>Zweites Gerät</translation>
    </message>
    <message>
      <source>Second median</source>
      <translation>Zweite: Median</translation>
    </message>
    <message>
      <source>Second n</source>
      <translation>Zweite: n</translation>
    </message>
    <message>
      <source>Second phase</source>
      <translation>Zweite Phase</translation>
    </message>
    <message>
      <source>Second undefined stretches</source>
      <translation>Zweite: undefinierte Abschnitte</translation>
    </message>
    <message>
      <source>Seconds, m:s or h:m:s. The key G comes here.</source>
      <translation>Sekunden, m:s oder h:m:s. Die Taste G führt hierher.</translation>
    </message>
    <message>
      <source>Segments</source>
      <translation>Segmente</translation>
    </message>
    <message>
      <source>Select a beat first: click it, or step to it with ← and →.</source>
      <translation>Wählen Sie zuerst einen Schlag: per Klick oder mit ← und →.</translation>
    </message>
    <message>
      <source>Select a beat, step to a disagreement, or point at any place and press ?.</source>
      <translation>Wählen Sie einen Schlag, gehen Sie zu einer Abweichung, oder zeigen Sie auf eine Stelle und drücken Sie ?.</translation>
    </message>
    <message>
      <source>Select a group of beats first, in the Shapes or the Rhythm panel.</source>
      <translation>Wählen Sie zuerst unter „Formen“ oder „Rhythmus“ eine Gruppe von Schlägen.</translation>
    </message>
    <message>
      <source>Select a range first: drag over it, or hold Shift and press ← or →.</source>
      <translation>Wählen Sie zuerst einen Bereich: durch Ziehen oder mit Umschalt und ← oder →.</translation>
    </message>
    <message>
      <source>Select beats first: click or drag over them, or press Ctrl+A.</source>
      <translation>Wählen Sie zuerst Schläge: per Klick, durch Ziehen oder mit Strg+A.</translation>
    </message>
    <message>
      <source>Select beats, then: N, S, V, F or Q labels, Y confirms, Del deletes, Ctrl+X splits off.</source>
      <translation>N, S, V, F, Q setzt das Label, Y bestätigt, Entf löscht, Strg+X trennt ab.</translation>
    </message>
    <message>
      <source>Select nothing</source>
      <translation>Auswahl aufheben</translation>
    </message>
    <message>
      <source>Select the screen, then all</source>
      <translation>Sichtbare auswählen, dann alle</translation>
    </message>
    <message>
      <source>Selected: {0}. N, V or S labels them, Del deletes them, W steps through them.</source>
      <translation>Ausgewählt: {0}. N, V oder S setzt das Label, Entf löscht, W geht sie durch.</translation>
    </message>
    <message>
      <source>Selection</source>
      <translation>Auswahl</translation>
    </message>
    <message>
      <source>Sensitivity: TP / (TP + FN)</source>
      <translation>Sensitivität: TP / (TP + FN)</translation>
    </message>
    <message>
      <source>Sensor</source>
      <translation>Sensor</translation>
    </message>
    <message>
      <source>Sensor kind</source>
      <translation>Sensorart</translation>
    </message>
    <message>
      <source>Sensor kind…</source>
      <translation>Sensorart…</translation>
    </message>
    <message>
      <source>Sensor of {0}</source>
      <translation>Sensor von {0}</translation>
    </message>
    <message>
      <source>Sensors</source>
      <translation>Sensoren</translation>
    </message>
    <message>
      <source>Sent to the printer.</source>
      <translation>An den Drucker gesendet.</translation>
    </message>
    <message>
      <source>Set the sensor of {0} to {1}</source>
      <translation>Sensor von {0} auf {1} setzen</translation>
    </message>
    <message>
      <source>Set {0} to replace them.</source>
      <translation>Setzen Sie {0}, um sie zu ersetzen.</translation>
    </message>
    <message>
      <source>Shape {0}</source>
      <translation>Form {0}</translation>
    </message>
    <message>
      <source>Shapes</source>
      <translation>Formen</translation>
    </message>
    <message>
      <source>Shapes need a track of beats on a signal.</source>
      <translation>Formen brauchen eine Spur mit Schlägen auf einem Signal.</translation>
    </message>
    <message>
      <source>Share</source>
      <translation>Anteil</translation>
    </message>
    <message>
      <source>Share (%)</source>
      <translation>Anteil (%)</translation>
    </message>
    <message>
      <source>Share of the commonest level</source>
      <translation>Anteil des häufigsten Werts</translation>
    </message>
    <message>
      <source>Share of the peak</source>
      <translation>Anteil der Spitze</translation>
    </message>
    <message>
      <source>Shared with the reference</source>
      <translation>Mit der Referenz geteilt</translation>
    </message>
    <message>
      <source>Sheet {0} of {1}</source>
      <translation>Blatt {0} von {1}</translation>
    </message>
    <message>
      <source>Sheet {0}: {1}</source>
      <translation>Blatt {0}: {1}</translation>
    </message>
    <message>
      <source>Shift paced beats</source>
      <translation>Stimulierte Schläge verschieben</translation>
    </message>
    <message>
      <source>Shift+D</source>
      <translation>Umschalt+D</translation>
    </message>
    <message>
      <source>Shift+W</source>
      <translation>Umschalt+W</translation>
    </message>
    <message>
      <source>Short interval of {0} s</source>
      <translation>Kurzes Intervall von {0} s</translation>
    </message>
    <message>
      <source>Short interval of {0} s, and the rhythm is steadier without this trigger</source>
      <translation>Kurzes Intervall von {0} s, und ohne diesen Trigger ist der Rhythmus gleichmäßiger</translation>
    </message>
    <message>
      <source>Shorter lane</source>
      <translation>Zeile niedriger</translation>
    </message>
    <message>
      <source>Shortest PPG interval</source>
      <translation>Kürzestes PPG-Intervall</translation>
    </message>
    <message>
      <source>Shortest interval</source>
      <translation>Kürzestes Intervall</translation>
    </message>
    <message>
      <source>Show all</source>
      <translation>Alle zeigen</translation>
    </message>
    <message>
      <source>Show all channels</source>
      <translation>Alle Kanäle zeigen</translation>
    </message>
    <message>
      <source>Show only this one</source>
      <translation>Nur diesen zeigen</translation>
    </message>
    <message>
      <source>Show the other readers' tracks now? Your corrections are kept, but the recording will note for good that {0} did not stay blind.</source>
      <translation>Die Spuren der anderen Befunder jetzt zeigen? Ihre Korrekturen bleiben erhalten, aber die Aufnahme vermerkt dauerhaft, dass {0} nicht verblindet blieb.</translation>
    </message>
    <message>
      <source>Shows which axis of acceleration a signal follows and how much later, to set up motion cancelling.</source>
      <translation>Zeigt, welcher Beschleunigungsachse ein Signal folgt und wie viel später, um die Bewegungskompensation einzustellen.</translation>
    </message>
    <message>
      <source>Side panel</source>
      <translation>Seitenleiste</translation>
    </message>
    <message>
      <source>Signal</source>
      <translation>Signal</translation>
    </message>
    <message>
      <source>Signal-to-noise ratio (dB)</source>
      <translation>Signal-Rausch-Verhältnis (dB)</translation>
    </message>
    <message>
      <source>Signal-to-noise ratio of the pulse</source>
      <translation>Signal-Rausch-Verhältnis des Pulses</translation>
    </message>
    <message>
      <source>Signals</source>
      <translation>Signale</translation>
    </message>
    <message>
      <source>Simulate a study</source>
      <translation>Studie simulieren</translation>
    </message>
    <message>
      <source>Simulate a study…</source>
      <translation>Studie simulieren…</translation>
    </message>
    <message>
      <source>Simulated</source>
      <translation>Simuliert</translation>
    </message>
    <message>
      <source>Simulated: a reference ECG (EKG) and five contactless sensors. Below them, auto and three published fusions find the beats without that ECG. Press D to go to an error.</source>
      <translation>Simuliert: ein Referenz-EKG und fünf kontaktlose Sensoren. Darunter suchen auto und drei publizierte Fusionen die Schläge ohne dieses EKG. D führt zu einem Fehler.</translation>
    </message>
    <message>
      <source>Simulating a recording, detecting and fusing…</source>
      <translation>Aufnahme wird simuliert, Schläge werden erkannt und fusioniert…</translation>
    </message>
    <message>
      <source>Simulating…</source>
      <translation>Simulation läuft…</translation>
    </message>
    <message>
      <source>Skewness</source>
      <translation>Schiefe</translation>
    </message>
    <message>
      <source>Skewness of the energy in time</source>
      <translation>Schiefe der Energie über die Zeit</translation>
    </message>
    <message>
      <source>Skewness of the samples</source>
      <translation>Schiefe der Abtastwerte</translation>
    </message>
    <message>
      <source>Skip</source>
      <translation>Überspringen</translation>
    </message>
    <message>
      <source>Slope</source>
      <translation>Steigung</translation>
    </message>
    <message>
      <source>Slope after the peak</source>
      <translation>Steigung nach dem Gipfel</translation>
    </message>
    <message>
      <source>Slope before the peak</source>
      <translation>Steigung vor dem Gipfel</translation>
    </message>
    <message>
      <source>Slowest minute</source>
      <translation>Langsamste Minute</translation>
    </message>
    <message>
      <source>Smaller</source>
      <translation>Kleiner</translation>
    </message>
    <message>
      <source>Smallest set</source>
      <translation>Kleinste Auswahl</translation>
    </message>
    <message>
      <source>Smallest sets</source>
      <translation>Kleinste Auswahlen</translation>
    </message>
    <message>
      <source>Some of it is not valid {0}.</source>
      <translation>Ein Teil ist kein gültiges {0}.</translation>
    </message>
    <message>
      <source>Some of these are not in every recording.</source>
      <translation>Manche davon sind nicht in jeder Aufnahme.</translation>
    </message>
    <message>
      <source>Some plugins cannot be loaded…</source>
      <translation>Einige Plugins lassen sich nicht laden…</translation>
    </message>
    <message>
      <source>Some subsets see the beats too late for standard matching (±150 ms), so their figures show their delay and not their errors. Use two-pass matching.</source>
      <translation>Manche Teilmengen sehen die Schläge zu spät für die Standardzuordnung (±150 ms); ihre Zahlen zeigen also ihre Verzögerung und nicht ihre Fehler. Verwenden Sie die zweistufige Zuordnung.</translation>
    </message>
    <message>
      <source>Some subsets see the beats too late for standard matching (±150 ms). So the sensors are judged by two-pass matching, within ±50 ms of a steady delay. The subsets are listed with both.</source>
      <translation>Manche Teilmengen sehen die Schläge zu spät für die Standardzuordnung (±150 ms). Die Sensoren werden daher mit der zweistufigen Zuordnung beurteilt, innerhalb ±50 ms um eine feste Verzögerung. Die Teilmengen sind mit beiden aufgeführt.</translation>
    </message>
    <message>
      <source>Someone else has changed {0} since you opened it. Keep both, and theirs stays as it is while yours is saved under a new name.</source>
      <translation>Jemand anderes hat {0} seit dem Öffnen geändert. Wenn Sie beide behalten, bleibt die andere Fassung, wie sie ist, und Ihre wird unter neuem Namen gespeichert.</translation>
    </message>
    <message>
      <source>Someone else has changed {0} too. Saving will offer to keep both.</source>
      <translation>Auch jemand anderes hat {0} geändert. Beim Speichern können Sie beide Fassungen behalten.</translation>
    </message>
    <message>
      <source>Someone else has saved {0}; you now see their version.</source>
      <translation>Jemand anderes hat {0} gespeichert; Sie sehen jetzt diese Fassung.</translation>
    </message>
    <message>
      <source>Something has changed since these figures were worked out. Score the subsets again.</source>
      <translation>Seit der Berechnung dieser Zahlen hat sich etwas geändert. Bewerten Sie die Teilmengen erneut.</translation>
    </message>
    <message>
      <source>Something went wrong: {0}

Your edits are safe, and you can go on. The details are in {1}.</source>
      <translation>Ein Fehler ist aufgetreten: {0}

Ihre Änderungen sind sicher, und Sie können weiterarbeiten. Einzelheiten stehen in {1}.</translation>
    </message>
    <message>
      <source>Sorting the beats…</source>
      <translation>Die Schläge werden sortiert…</translation>
    </message>
    <message>
      <source>SpO2 = (a − b R) / (c − d R)</source>
      <translation>SpO2 = (a − b R) / (c − d R)</translation>
    </message>
    <message>
      <source>SpO₂ (%)</source>
      <translation>SpO₂ (%)</translation>
    </message>
    <message>
      <source>Species</source>
      <translation>Spezies</translation>
    </message>
    <message>
      <source>Spectral kurtosis</source>
      <translation>Spektrale Kurtosis</translation>
    </message>
    <message>
      <source>Spectral mean at 10–20 Hz</source>
      <translation>Spektrales Mittel bei 10–20 Hz</translation>
    </message>
    <message>
      <source>Spectral peak at 20–50 Hz</source>
      <translation>Spektraler Gipfel bei 20–50 Hz</translation>
    </message>
    <message>
      <source>Spectral peak at 5–10 Hz</source>
      <translation>Spektraler Gipfel bei 5–10 Hz</translation>
    </message>
    <message>
      <source>Spectral skewness</source>
      <translation>Spektrale Schiefe</translation>
    </message>
    <message>
      <source>Spectrum of LF (shaded) and HF</source>
      <translation>Spektrum von LF (schattiert) und HF</translation>
    </message>
    <message>
      <source>Spectrum over time</source>
      <translation>Spektrum im Zeitverlauf</translation>
    </message>
    <message>
      <source>Speed</source>
      <translation>Vorschub</translation>
    </message>
    <message>
      <source>Split off as a group</source>
      <translation>Als Gruppe abtrennen</translation>
    </message>
    <message>
      <source>Stamps that are not whole sample numbers are rounded.</source>
      <translation>Zeitstempel, die keine ganzen Abtastnummern sind, werden gerundet.</translation>
    </message>
    <message>
      <source>Standard +P (%)</source>
      <translation>Standard-+P (%)</translation>
    </message>
    <message>
      <source>Standard Se (%)</source>
      <translation>Standard-Se (%)</translation>
    </message>
    <message>
      <source>Standard deviation of that delay</source>
      <translation>Standardabweichung dieser Verzögerung</translation>
    </message>
    <message>
      <source>Standard, ±150 ms</source>
      <translation>Standard, ±150 ms</translation>
    </message>
    <message>
      <source>Stands in for a missing or implausible delay.</source>
      <translation>Ersetzt eine fehlende oder unplausible Verzögerung.</translation>
    </message>
    <message>
      <source>Start</source>
      <translation>Beginn</translation>
    </message>
    <message>
      <source>Start (s)</source>
      <translation>Beginn (s)</translation>
    </message>
    <message>
      <source>Start a range or caliper at the cursor</source>
      <translation>Bereich oder Messzirkel am Cursor beginnen</translation>
    </message>
    <message>
      <source>Start from</source>
      <translation>Ausgehend von</translation>
    </message>
    <message>
      <source>Start of the recording</source>
      <translation>Anfang der Aufnahme</translation>
    </message>
    <message>
      <source>Start phase</source>
      <translation>Startphase</translation>
    </message>
    <message>
      <source>Start the track {0}</source>
      <translation>Spur {0} anlegen</translation>
    </message>
    <message>
      <source>Start with Detect.</source>
      <translation>Beginnen Sie mit „Erkennen“.</translation>
    </message>
    <message>
      <source>Start with Find beats, or choose the working track above and press Open next.</source>
      <translation>Beginnen Sie mit „Schläge finden“, oder wählen Sie oben die Arbeitsspur und drücken Sie „Nächste öffnen“.</translation>
    </message>
    <message>
      <source>Stay blind</source>
      <translation>Verblindet bleiben</translation>
    </message>
    <message>
      <source>Steepest downslope</source>
      <translation>Steilster Abfall</translation>
    </message>
    <message>
      <source>Steepest upslope</source>
      <translation>Steilster Anstieg</translation>
    </message>
    <message>
      <source>Step between windows</source>
      <translation>Fensterschritt</translation>
    </message>
    <message>
      <source>Step of LMS</source>
      <translation>LMS-Schrittweite</translation>
    </message>
    <message>
      <source>Step {0} of 3: {1}</source>
      <translation>Schritt {0} von 3: {1}</translation>
    </message>
    <message>
      <source>Stop the run</source>
      <translation>Lauf beenden</translation>
    </message>
    <message>
      <source>Stretches with irregular rhythm, which may be atrial fibrillation: {0} of {1}. See the table's notes.</source>
      <translation>Abschnitte mit unregelmäßigem Rhythmus, möglicherweise Vorhofflimmern: {0} von {1}. Siehe die Hinweise in der Tabelle.</translation>
    </message>
    <message>
      <source>Study {0}</source>
      <translation>Studie {0}</translation>
    </message>
    <message>
      <source>Subject</source>
      <translation>Person</translation>
    </message>
    <message>
      <source>Subjects</source>
      <translation>Personen</translation>
    </message>
    <message>
      <source>Subjects: one median for each subject and phase, in a paired test. Pooled: every stretch as if it were independent, as published; its p values are only descriptive.</source>
      <translation>Personen: ein Median je Person und Phase, in einem gepaarten Test. Gepoolt: jeder Abschnitt, als wäre er unabhängig, wie publiziert; die p-Werte sind dann nur beschreibend.</translation>
    </message>
    <message>
      <source>Subsets</source>
      <translation>Teilmengen</translation>
    </message>
    <message>
      <source>Subsets, by phase</source>
      <translation>Teilmengen je Phase</translation>
    </message>
    <message>
      <source>Subsets: {0}.</source>
      <translation>Teilmengen: {0}.</translation>
    </message>
    <message>
      <source>Sufficient</source>
      <translation>Genügt</translation>
    </message>
    <message>
      <source>Sufficient in</source>
      <translation>Genügt in</translation>
    </message>
    <message>
      <source>Suggest a label for each beat. Labels that a person gave are kept.</source>
      <translation>Für jeden Schlag ein Label vorschlagen. Von Personen vergebene Labels bleiben.</translation>
    </message>
    <message>
      <source>Suggest labels</source>
      <translation>Labels vorschlagen</translation>
    </message>
    <message>
      <source>Suggested</source>
      <translation>Vorschläge</translation>
    </message>
    <message>
      <source>Suggested labels</source>
      <translation>Vorgeschlagene Labels</translation>
    </message>
    <message>
      <source>Suggested labels: {0}.</source>
      <translation>Vorgeschlagene Labels: {0}.</translation>
    </message>
    <message>
      <source>Suggested: {0}.</source>
      <translation>Vorgeschlagen: {0}.</translation>
    </message>
    <message>
      <source>Suggests a label for each beat of a track, from the ECG and the rhythm: N, S, V, F, Q, or / for paced.</source>
      <translation>Schlägt aus EKG und Rhythmus für jeden Schlag einer Spur ein Label vor: N, S, V, F, Q oder / für stimuliert.</translation>
    </message>
    <message>
      <source>Summary</source>
      <translation>Übersicht</translation>
    </message>
    <message>
      <source>Supraventricular</source>
      <translation>Supraventrikulär</translation>
    </message>
    <message>
      <source>Supraventricular (S)</source>
      <translation>Supraventrikulär (S)</translation>
    </message>
    <message>
      <source>Sweep</source>
      <translation>Messreihe</translation>
    </message>
    <message>
      <source>Sweep a parameter</source>
      <translation>Messreihe über einen Parameter</translation>
    </message>
    <message>
      <source>Sweeping…</source>
      <translation>Messreihe läuft…</translation>
    </message>
    <message>
      <source>Sweep…</source>
      <translation>Messreihe…</translation>
    </message>
    <message>
      <source>Symbols: beats other than N. Framed: irregular rhythm, which is no diagnosis.</source>
      <translation>Symbole: Schläge außer N. Umrahmt: unregelmäßiger Rhythmus, was keine Diagnose ist.</translation>
    </message>
    <message>
      <source>Symmetry of the energy</source>
      <translation>Symmetrie der Energie</translation>
    </message>
    <message>
      <source>Symmetry of the slopes</source>
      <translation>Symmetrie der Flanken</translation>
    </message>
    <message>
      <source>T templates</source>
      <translation>T-Vorlagen</translation>
    </message>
    <message>
      <source>TINN (ms)</source>
      <translation>TINN (ms)</translation>
    </message>
    <message>
      <source>TP</source>
      <translation>TP</translation>
    </message>
    <message>
      <source>TP are the true triggers, FP the false ones, and FN the reference's that were missed.</source>
      <translation>TP sind die richtigen Trigger, FP die falschen und FN die übersehenen der Referenz.</translation>
    </message>
    <message>
      <source>Table</source>
      <translation>Tabelle</translation>
    </message>
    <message>
      <source>Tables</source>
      <translation>Tabellen</translation>
    </message>
    <message>
      <source>Tables and plots from the Analyse menu appear here.</source>
      <translation>Hier erscheinen Tabellen und Diagramme aus dem Menü Analyse.</translation>
    </message>
    <message>
      <source>Tachogram</source>
      <translation>Tachogramm</translation>
    </message>
    <message>
      <source>Take the fix</source>
      <translation>Korrektur übernehmen</translation>
    </message>
    <message>
      <source>Take the fix or proposal</source>
      <translation>Korrektur oder Vorschlag übernehmen</translation>
    </message>
    <message>
      <source>Taller lane</source>
      <translation>Zeile höher</translation>
    </message>
    <message>
      <source>Telling beats apart takes an ECG, and there is none.</source>
      <translation>Um Schläge zu unterscheiden, ist ein EKG nötig, und es gibt keines.</translation>
    </message>
    <message>
      <source>Telling phases apart with a decision tree</source>
      <translation>Phasen mit einem Entscheidungsbaum unterscheiden</translation>
    </message>
    <message>
      <source>Template: RR change</source>
      <translation>Vorlage: RR-Änderung</translation>
    </message>
    <message>
      <source>Template: RR length</source>
      <translation>Vorlage: RR-Länge</translation>
    </message>
    <message>
      <source>Ten seconds</source>
      <translation>Zehn Sekunden</translation>
    </message>
    <message>
      <source>Tests which HRV and shape features differ between phases, or before and after events.</source>
      <translation>Testet, welche HRV- und Formmerkmale sich zwischen Phasen oder vor und nach Ereignissen unterscheiden.</translation>
    </message>
    <message>
      <source>That is a guess from its values. If they are none, use --no-intervals.</source>
      <translation>Das ist aus den Werten geraten. Falls es keine sind, verwenden Sie --no-intervals.</translation>
    </message>
    <message>
      <source>That was the last doubt.</source>
      <translation>Das war der letzte Zweifelsfall.</translation>
    </message>
    <message>
      <source>That was the last one.</source>
      <translation>Das war der letzte.</translation>
    </message>
    <message>
      <source>That would be more than {0} sheets. Choose less time or fewer channels.</source>
      <translation>Das wären mehr als {0} Blätter. Wählen Sie weniger Zeit oder weniger Kanäle.</translation>
    </message>
    <message>
      <source>The CSV file holds the tracks. A signal, series or table goes into one of its own.</source>
      <translation>Die CSV-Datei enthält die Spuren. Signale, Wertereihen und Tabellen brauchen je eine eigene Datei.</translation>
    </message>
    <message>
      <source>The PPG counts as failed, and only the ECG was used: in the start phase its triggers were not all {0} to {1} ms apart.</source>
      <translation>Das PPG gilt als ausgefallen, und nur das EKG wurde verwendet: In der Startphase lagen seine Trigger nicht alle {0} bis {1} ms auseinander.</translation>
    </message>
    <message>
      <source>The PPG preset takes minima, but most clinical PPGs point upward.</source>
      <translation>Die PPG-Voreinstellung nimmt Minima, die meisten klinischen PPGs weisen aber nach oben.</translation>
    </message>
    <message>
      <source>The acceleration has no stretch of {0} s without a gap.</source>
      <translation>Die Beschleunigung hat keinen Abschnitt von {0} s ohne Lücke.</translation>
    </message>
    <message>
      <source>The acceleration never changes, so nothing was cancelled.</source>
      <translation>Die Beschleunigung ändert sich nie, daher wurde nichts kompensiert.</translation>
    </message>
    <message>
      <source>The added signals start at time 0. Align them from the Analyse menu.</source>
      <translation>Die hinzugefügten Signale beginnen bei der Zeit 0. Synchronisieren Sie sie über das Menü Analyse.</translation>
    </message>
    <message>
      <source>The argument {0} must be annotated as Channel, Beats, Spans, Table or Context, or as bool, int, float, str or a Literal of texts with a default.</source>
      <translation>Das Argument {0} muss als Channel, Beats, Spans, Table oder Context annotiert sein, oder mit Vorgabewert als bool, int, float, str oder Literal aus Texten.</translation>
    </message>
    <message>
      <source>The axes cannot be {0}. Name x, y and z once each, such as -y x z.</source>
      <translation>Die Achsen können nicht {0} sein. Nennen Sie x, y und z je einmal, etwa -y x z.</translation>
    </message>
    <message>
      <source>The band's height shows how far {0} relied on this sensor.</source>
      <translation>Die Höhe des Bandes zeigt, wie sehr sich {0} auf diesen Sensor verließ.</translation>
    </message>
    <message>
      <source>The beat after each pause is labelled Q, so that HRV leaves the pause out. The signals are not marked.</source>
      <translation>Der Schlag nach jeder Pause wird mit Q beschriftet, damit die HRV die Pause auslässt. Die Signale werden nicht markiert.</translation>
    </message>
    <message>
      <source>The beats of all recordings in which both tracks have labels are pooled.</source>
      <translation>Die Schläge aller Aufnahmen, in denen beide Spuren Labels haben, sind zusammengefasst.</translation>
    </message>
    <message>
      <source>The beats that were split off are back in their groups.</source>
      <translation>Die abgetrennten Schläge sind wieder in ihren Gruppen.</translation>
    </message>
    <message>
      <source>The best lag lies at the edge of the search.</source>
      <translation>Der beste Versatz liegt am Rand des Suchbereichs.</translation>
    </message>
    <message>
      <source>The best set of each size</source>
      <translation>Die beste Auswahl jeder Größe</translation>
    </message>
    <message>
      <source>The blind reading {0} is not finished yet.</source>
      <translation>Die verblindete Befundung {0} ist noch nicht abgeschlossen.</translation>
    </message>
    <message>
      <source>The breathing rate in each window, with the reason wherever it is not trusted.</source>
      <translation>Die Atemfrequenz in jedem Fenster, mit dem Grund, wo sie nicht verlässlich ist.</translation>
    </message>
    <message>
      <source>The calibration ({0} − {1} R) / ({2} − {3} R) must fall steadily from 105 % to 70 % as R rises.</source>
      <translation>Die Kalibrierung ({0} − {1} R) / ({2} − {3} R) muss mit steigendem R stetig von 105 % auf 70 % fallen.</translation>
    </message>
    <message>
      <source>The channel {0} is empty in a block.</source>
      <translation>Der Kanal {0} ist in einem Block leer.</translation>
    </message>
    <message>
      <source>The channel {0} is empty, and left out.</source>
      <translation>Der Kanal {0} ist leer und wird ausgelassen.</translation>
    </message>
    <message>
      <source>The channels are: {0}.</source>
      <translation>Die Kanäle sind: {0}.</translation>
    </message>
    <message>
      <source>The checksum of {0} in {1} is {2}, not {3} as in the header. The file may be damaged.</source>
      <translation>Die Prüfsumme von {0} in {1} ist {2}, nicht {3} wie im Header. Die Datei ist vielleicht beschädigt.</translation>
    </message>
    <message>
      <source>The columns {0} together give the time.</source>
      <translation>Die Spalten {0} ergeben zusammen die Zeit.</translation>
    </message>
    <message>
      <source>The comparison follows when the run has ended.</source>
      <translation>Der Vergleich folgt, wenn der Lauf beendet ist.</translation>
    </message>
    <message>
      <source>The date {0} may have the day or the month first. It is read as {1}. --month-first changes that.</source>
      <translation>Im Datum {0} kann der Tag oder der Monat vorn stehen. Es wird als {1} gelesen. --month-first ändert das.</translation>
    </message>
    <message>
      <source>The decision tree is {0}.</source>
      <translation>Der Entscheidungsbaum ist {0}.</translation>
    </message>
    <message>
      <source>The details say what was assumed or left out.</source>
      <translation>Die Details nennen, was angenommen oder ausgelassen wurde.</translation>
    </message>
    <message>
      <source>The doubts are still being ranked.</source>
      <translation>Die Zweifelsfälle werden noch geordnet.</translation>
    </message>
    <message>
      <source>The end, {0} s, lies within the learning period of five minutes.</source>
      <translation>Das Ende, {0} s, liegt in der Lernphase von fünf Minuten.</translation>
    </message>
    <message>
      <source>The evidence for a beat (+) or against it (−), in log odds.</source>
      <translation>Die Evidenz für einen Schlag (+) oder gegen ihn (−), in Log-Odds.</translation>
    </message>
    <message>
      <source>The explanation of {0} is no longer in the recording.</source>
      <translation>Die Begründung von {0} ist nicht mehr in der Aufnahme.</translation>
    </message>
    <message>
      <source>The explanation was written by a later version of Beatmark.</source>
      <translation>Die Begründung stammt aus einer neueren Version von Beatmark.</translation>
    </message>
    <message>
      <source>The explanation's file is damaged.</source>
      <translation>Die Datei der Begründung ist beschädigt.</translation>
    </message>
    <message>
      <source>The features in the order of how well they tell the classes apart.</source>
      <translation>Die Merkmale, geordnet danach, wie gut sie die Klassen trennen.</translation>
    </message>
    <message>
      <source>The fewest sensors whose fusion reaches {0}.</source>
      <translation>Die wenigsten Sensoren, deren Fusion {0} erreicht.</translation>
    </message>
    <message>
      <source>The figures are pooled. “Sufficient in” counts the recordings that reach it by themselves.</source>
      <translation>Die Zahlen sind zusammengefasst. „Genügt in“ zählt die Aufnahmen, die es für sich allein erreichen.</translation>
    </message>
    <message>
      <source>The figures are those of all the recording's sensors.</source>
      <translation>Die Zahlen gelten für alle Sensoren der Aufnahme zusammen.</translation>
    </message>
    <message>
      <source>The figures are those of {0}.</source>
      <translation>Die Zahlen gelten für {0}.</translation>
    </message>
    <message>
      <source>The figures have followed your correction. {0} would take it back. Press {1} to save it.</source>
      <translation>Die Kennzahlen sind Ihrer Korrektur gefolgt. {0} nähme sie zurück. Speichern Sie mit {1}.</translation>
    </message>
    <message>
      <source>The file gives its own rate, so {0} Hz was not used.</source>
      <translation>Die Datei nennt ihre eigene Rate, daher wurden {0} Hz nicht verwendet.</translation>
    </message>
    <message>
      <source>The file holds no samples.</source>
      <translation>Die Datei enthält keine Abtastwerte.</translation>
    </message>
    <message>
      <source>The file is a link to itself.</source>
      <translation>Die Datei ist ein Link auf sich selbst.</translation>
    </message>
    <message>
      <source>The file is cut short: its last record has {0} of {1} bytes.</source>
      <translation>Die Datei ist abgeschnitten: Ihr letzter Datensatz hat {0} von {1} Byte.</translation>
    </message>
    <message>
      <source>The file is missing.</source>
      <translation>Die Datei fehlt.</translation>
    </message>
    <message>
      <source>The file of {0} cannot hold control characters, or blanks around a text. {1}</source>
      <translation>Die Datei von {0} kann keine Steuerzeichen und keine Leerzeichen um einen Text aufnehmen. {1}</translation>
    </message>
    <message>
      <source>The file says {0} Hz, but {1} Hz is used. Its other rates and the times of its marks change alike.</source>
      <translation>Die Datei nennt {0} Hz, verwendet werden aber {1} Hz. Ihre anderen Abtastraten und die Zeiten ihrer Markierungen ändern sich entsprechend.</translation>
    </message>
    <message>
      <source>The file {0} lies outside the record's folder, and is refused.</source>
      <translation>Die Datei {0} liegt außerhalb des Ordners der Aufnahme und wird abgelehnt.</translation>
    </message>
    <message>
      <source>The first recording in the list whose review is not finished.</source>
      <translation>Die erste Aufnahme der Liste, deren Prüfung nicht abgeschlossen ist.</translation>
    </message>
    <message>
      <source>The first sheet</source>
      <translation>Das erste Blatt</translation>
    </message>
    <message>
      <source>The folder already holds a file {0}. Choose another name for the result.</source>
      <translation>Der Ordner enthält bereits eine Datei {0}. Wählen Sie einen anderen Namen für das Ergebnis.</translation>
    </message>
    <message>
      <source>The fusion expected no beat here.</source>
      <translation>Die Fusion erwartete hier keinen Schlag.</translation>
    </message>
    <message>
      <source>The fusion had a beat at {0} ms, which was deleted or moved. Its reason was:</source>
      <translation>Die Fusion hatte bei {0} ms einen Schlag, der gelöscht oder verschoben wurde. Ihr Grund war:</translation>
    </message>
    <message>
      <source>The fusion had no beat here:</source>
      <translation>Die Fusion hatte hier keinen Schlag:</translation>
    </message>
    <message>
      <source>The fusion noted no decision here.</source>
      <translation>Die Fusion hat hier keine Entscheidung vermerkt.</translation>
    </message>
    <message>
      <source>The fusion of each subset, the best of each size first. F1 is 2 TP / (2 TP + FP + FN).</source>
      <translation>Die Fusion jeder Teilmenge, die beste jeder Größe zuerst. F1 ist 2 TP / (2 TP + FP + FN).</translation>
    </message>
    <message>
      <source>The fusion ran only from {0} to {1} s.</source>
      <translation>Die Fusion lief nur von {0} bis {1} s.</translation>
    </message>
    <message>
      <source>The fusions of tracks used these, found earlier: {0}.</source>
      <translation>Die Fusionen von Spuren nutzten diese früher gefundenen: {0}.</translation>
    </message>
    <message>
      <source>The fusions of tracks used these, with their manual edits: {0}.</source>
      <translation>Die Fusionen von Spuren nutzten diese, samt ihren Korrekturen: {0}.</translation>
    </message>
    <message>
      <source>The gains in Se and +P, and the errors avoided, set all sensors against all but this one, in the same recordings. So a sensor that the others can replace gains little. The mean gain in F1 is that of adding it to any subset of the others. Gains are in percentage points.</source>
      <translation>Die Gewinne an Se und +P und die vermiedenen Fehler vergleichen alle Sensoren mit allen außer diesem, in denselben Aufnahmen. Ein Sensor, den die anderen ersetzen können, gewinnt also wenig. Der mittlere Gewinn an F1 ist der, wenn er zu irgendeiner Teilmenge der anderen hinzukommt. Gewinne sind in Prozentpunkten angegeben.</translation>
    </message>
    <message>
      <source>The gallery needs a track of beats on a signal.</source>
      <translation>Die Galerie braucht eine Spur mit Schlägen auf einem Signal.</translation>
    </message>
    <message>
      <source>The header gives no dataType; {0} is assumed from adcResolution.</source>
      <translation>Der Header nennt keinen dataType; nach adcResolution wird {0} angenommen.</translation>
    </message>
    <message>
      <source>The header gives no file format (binFileFormat, csvFileFormat or xmlFileFormat).</source>
      <translation>Der Header nennt kein Dateiformat (binFileFormat, csvFileFormat oder xmlFileFormat).</translation>
    </message>
    <message>
      <source>The header gives the rate, {0} Hz.</source>
      <translation>Der Dateikopf nennt die Rate, {0} Hz.</translation>
    </message>
    <message>
      <source>The header names no channel for it.</source>
      <translation>Der Header nennt dafür keinen Kanal.</translation>
    </message>
    <message>
      <source>The header names {0} Hz. If the intervals count samples, use --intervals and give that rate.</source>
      <translation>Der Dateikopf nennt {0} Hz. Wenn die Intervalle Abtastwerte zählen, verwenden Sie --intervals und geben Sie diese Rate an.</translation>
    </message>
    <message>
      <source>The header says {0} Hz, but the given rate is used.</source>
      <translation>Der Dateikopf nennt {0} Hz, aber die angegebene Rate wird verwendet.</translation>
    </message>
    <message>
      <source>The header says {0} Hz, but the times show {1} Hz, which is used.</source>
      <translation>Der Dateikopf nennt {0} Hz, aber die Zeiten ergeben {1} Hz. Diese Rate wird verwendet.</translation>
    </message>
    <message>
      <source>The heart seems to beat at about {0} bpm. If not, run ecg and set the usual heart rate.</source>
      <translation>Das Herz scheint etwa {0}-mal pro Minute zu schlagen. Falls nicht, führen Sie ecg aus und geben Sie die übliche Herzfrequenz an.</translation>
    </message>
    <message>
      <source>The highest peak in each window's spectrum, trusted if its z-score is above 3.</source>
      <translation>Die höchste Spitze im Spektrum jedes Fensters, verlässlich bei einem z-Wert über 3.</translation>
    </message>
    <message>
      <source>The highest rate, {0} /min, must lie 2 or more above the lowest, {1}.</source>
      <translation>Die höchste Frequenz, {0} /min, muss um mindestens 2 über der niedrigsten, {1}, liegen.</translation>
    </message>
    <message>
      <source>The history does not hold the first state of {0} for certain.</source>
      <translation>Der Verlauf enthält den Urzustand von {0} nicht mit Sicherheit.</translation>
    </message>
    <message>
      <source>The history records this name with each edit.</source>
      <translation>Der Verlauf vermerkt diesen Namen bei jeder Änderung.</translation>
    </message>
    <message>
      <source>The id leads out of the recording's folder, and is refused.</source>
      <translation>Die ID führt aus dem Ordner der Aufnahme hinaus und wird abgelehnt.</translation>
    </message>
    <message>
      <source>The id names the recording's header or history, and is refused.</source>
      <translation>Die ID bezeichnet den Header oder den Verlauf der Aufnahme und wird abgelehnt.</translation>
    </message>
    <message>
      <source>The id {0} is taken.</source>
      <translation>Die ID {0} ist vergeben.</translation>
    </message>
    <message>
      <source>The importer {0} cannot be loaded: {1}</source>
      <translation>Der Importer {0} lässt sich nicht laden: {1}</translation>
    </message>
    <message>
      <source>The inputs are those of {0}. If you leave them as they are, they are chosen anew in each recording. Results are saved at once, and never replace a track that someone has worked on.</source>
      <translation>Die Eingaben sind die von {0}. Bleiben sie unverändert, werden sie in jeder Aufnahme neu gewählt. Ergebnisse werden sofort gespeichert und ersetzen nie eine Spur, an der jemand gearbeitet hat.</translation>
    </message>
    <message>
      <source>The inputs at this place</source>
      <translation>Die Eingänge an dieser Stelle</translation>
    </message>
    <message>
      <source>The inputs that point up, to the subject's left and forward, such as -y x z.</source>
      <translation>Die Eingänge, die nach oben, zur Linken der Person und nach vorn weisen, etwa -y x z.</translation>
    </message>
    <message>
      <source>The intervals add up to {0} % more time than the stamps show. Check their unit, and for repeated rows.</source>
      <translation>Die Intervalle ergeben {0} % mehr Zeit, als die Zeitstempel zeigen. Prüfen Sie ihre Einheit und ob Zeilen doppelt sind.</translation>
    </message>
    <message>
      <source>The intervals are those of column {0}. Left out: {1}.</source>
      <translation>Die Intervalle stammen aus Spalte {0}. Weggelassen: {1}.</translation>
    </message>
    <message>
      <source>The intervals that break the rhythm in each hour, which is no diagnosis.</source>
      <translation>Die Intervalle, die in jeder Stunde den Rhythmus durchbrechen. Das ist keine Diagnose.</translation>
    </message>
    <message>
      <source>The kind of phase that gives the templates. Empty takes the first.</source>
      <translation>Die Art der Phase, aus der die Vorlagen stammen. Leer nimmt die erste.</translation>
    </message>
    <message>
      <source>The labels of {0} are only suggestions: the figures judge a program, not a reader.</source>
      <translation>Die Labels von {0} sind nur Vorschläge: Die Kennzahlen bewerten ein Programm, keinen Befunder.</translation>
    </message>
    <message>
      <source>The lag differs between excerpts, so the clocks may drift.</source>
      <translation>Der Versatz unterscheidet sich zwischen den Ausschnitten; vielleicht driften die Uhren.</translation>
    </message>
    <message>
      <source>The language changes when Beatmark next starts.</source>
      <translation>Die Sprache wechselt beim nächsten Start von Beatmark.</translation>
    </message>
    <message>
      <source>The largest deviation of a PPG delay that enters the mean.</source>
      <translation>Die größte Abweichung einer PPG-Verzögerung, die ins Mittel eingeht.</translation>
    </message>
    <message>
      <source>The largest deviation of an RR interval that enters the mean.</source>
      <translation>Die größte Abweichung eines RR-Intervalls, das ins Mittel eingeht.</translation>
    </message>
    <message>
      <source>The largest minus the smallest value over a subject's repeated recordings.</source>
      <translation>Größter minus kleinster Wert über die wiederholten Aufnahmen einer Person.</translation>
    </message>
    <message>
      <source>The latest I wave, {0} ms, must lie after the earliest, {1} ms.</source>
      <translation>Die späteste I-Welle, {0} ms, muss nach der frühesten, {1} ms, liegen.</translation>
    </message>
    <message>
      <source>The lead</source>
      <translation>Die Ableitung</translation>
    </message>
    <message>
      <source>The learning period of ANSI/AAMI EC57.</source>
      <translation>Die Lernphase nach ANSI/AAMI EC57.</translation>
    </message>
    <message>
      <source>The limit z &gt; 3 was set for windows of 90 s, and these last {0} s.</source>
      <translation>Die Grenze z &gt; 3 gilt für Fenster von 90 s, diese dauern aber {0} s.</translation>
    </message>
    <message>
      <source>The list {0} is read. Left out: {1}.</source>
      <translation>Die Liste {0} wird gelesen. Ausgelassen: {1}.</translation>
    </message>
    <message>
      <source>The lists in column {0} are read as a row for each value.</source>
      <translation>Die Listen in Spalte {0} werden als eine Zeile je Wert gelesen.</translation>
    </message>
    <message>
      <source>The live trigger needs at least one signal.</source>
      <translation>Der Live-Trigger braucht mindestens ein Signal.</translation>
    </message>
    <message>
      <source>The longest come first. Those that coincide are one decision.</source>
      <translation>Die längsten stehen oben. Was zusammenfällt, ist eine Entscheidung.</translation>
    </message>
    <message>
      <source>The lower band edge, {0} Hz, must lie below the upper edge, {1} Hz, and below 45 % of the sample rate, {2} Hz.</source>
      <translation>Die untere Bandgrenze, {0} Hz, muss unter der oberen, {1} Hz, und unter 45 % der Abtastrate, {2} Hz, liegen.</translation>
    </message>
    <message>
      <source>The mean shape of each wave, raw and as z, the distance from the reference in its standard deviations.</source>
      <translation>Die mittlere Form jeder Welle, roh und als z, dem Abstand von der Referenz in deren Standardabweichungen.</translation>
    </message>
    <message>
      <source>The measures are undefined: {0}.</source>
      <translation>Die Messgrößen sind undefiniert: {0}.</translation>
    </message>
    <message>
      <source>The method {0} is made for an ECG, but {1} is of the kind {2}. Choose another signal or method, or correct the channel's kind.</source>
      <translation>Das Verfahren {0} ist für ein EKG gedacht, aber {1} hat die Sensorart {2}. Wählen Sie ein anderes Signal oder Verfahren, oder korrigieren Sie die Sensorart.</translation>
    </message>
    <message>
      <source>The model file {0} cannot be read: {1}.</source>
      <translation>Die Modelldatei {0} lässt sich nicht lesen: {1}.</translation>
    </message>
    <message>
      <source>The model {0} is damaged: {1}. Train it again.</source>
      <translation>Das Modell {0} ist beschädigt: {1}. Trainieren Sie es neu.</translation>
    </message>
    <message>
      <source>The name {0} differs from {1} only in punctuation. Choose another.</source>
      <translation>Der Name {0} unterscheidet sich von {1} nur durch Satzzeichen. Wählen Sie einen anderen.</translation>
    </message>
    <message>
      <source>The name {0} is taken. A new one must differ by more than case and punctuation.</source>
      <translation>Der Name {0} ist vergeben. Ein neuer muss sich durch mehr als Großschreibung und Satzzeichen unterscheiden.</translation>
    </message>
    <message>
      <source>The name {0} leads out of the archive's folder, and is refused.</source>
      <translation>Der Name {0} führt aus dem Ordner des Archivs hinaus und wird abgelehnt.</translation>
    </message>
    <message>
      <source>The newest row comes first, so the rows are turned round.</source>
      <translation>Die neueste Zeile steht zuerst, daher wird die Reihenfolge der Zeilen umgekehrt.</translation>
    </message>
    <message>
      <source>The notes in {0} came with these beats, and are written too.</source>
      <translation>Die Notizen in {0} gehören zu diesen Schlägen und werden mitgeschrieben.</translation>
    </message>
    <message>
      <source>The opposite polarity fits better. Try the setting Inverted.</source>
      <translation>Die umgekehrte Polarität passt besser. Versuchen Sie die Einstellung „Invertiert“.</translation>
    </message>
    <message>
      <source>The other fusions here</source>
      <translation>Die anderen Fusionen an dieser Stelle</translation>
    </message>
    <message>
      <source>The page</source>
      <translation>Die Seite</translation>
    </message>
    <message>
      <source>The paper is too small.</source>
      <translation>Das Papier ist zu klein.</translation>
    </message>
    <message>
      <source>The path of a model's CSV file, such as one in another recording's folder.</source>
      <translation>Der Pfad zur CSV-Datei eines Modells, etwa im Ordner einer anderen Aufnahme.</translation>
    </message>
    <message>
      <source>The path of {0} would be {1} characters too long for Windows. Shorten the name or the folder's.</source>
      <translation>Der Pfad von {0} wäre für Windows {1} Zeichen zu lang. Kürzen Sie den Namen oder den des Ordners.</translation>
    </message>
    <message>
      <source>The pauses are marked as artefacts, so that analyses leave them out.</source>
      <translation>Die Pausen sind als Artefakte markiert, damit Analysen sie auslassen.</translation>
    </message>
    <message>
      <source>The phases differ in length, which by itself changes measures such as SDNN and the ranges.</source>
      <translation>Die Phasen sind verschieden lang, was allein schon Messgrößen wie SDNN und die Spannweiten verändert.</translation>
    </message>
    <message>
      <source>The places most likely to be wrong come first. Press J to go to the next.</source>
      <translation>Die am ehesten falschen Stellen stehen oben. Mit J kommen Sie zur nächsten.</translation>
    </message>
    <message>
      <source>The plots show the first {0} of {1} phases.</source>
      <translation>Die Diagramme zeigen die ersten {0} von {1} Phasen.</translation>
    </message>
    <message>
      <source>The points group thousands, as column {0} shows. So {1} is read as {2}.</source>
      <translation>Die Punkte trennen Tausender, wie Spalte {0} zeigt. Daher wird {1} als {2} gelesen.</translation>
    </message>
    <message>
      <source>The power left at each trial saturation, which peaks at those of the pulse and the motion.</source>
      <translation>Die Restleistung bei jeder Probesättigung, mit Spitzen bei denen des Pulses und der Bewegung.</translation>
    </message>
    <message>
      <source>The pressure peaks {0} ms after the triggers of {1}. Check that they are not on pacing spikes.</source>
      <translation>Der Druck erreicht seinen Gipfel {0} ms nach den Triggern von {1}. Prüfen Sie, ob diese auf Schrittmacherimpulsen liegen.</translation>
    </message>
    <message>
      <source>The printer does not take the job.</source>
      <translation>Der Drucker nimmt den Auftrag nicht an.</translation>
    </message>
    <message>
      <source>The quartiles of the delays from R peak to pulse (PTT) and J wave (RJ), and from heart sound to pulse (VTT).</source>
      <translation>Die Quartile der Verzögerungen von der R-Zacke zum Puls (PTT) und zur J-Welle (RJ) sowie vom Herzton zum Puls (VTT).</translation>
    </message>
    <message>
      <source>The range of {0} has the limit {1}, whose comma is taken as a decimal one.</source>
      <translation>Der Bereich von {0} hat die Grenze {1}; ihr Komma wird als Dezimalkomma gelesen.</translation>
    </message>
    <message>
      <source>The rate must be a number.</source>
      <translation>Die Rate muss eine Zahl sein.</translation>
    </message>
    <message>
      <source>The rate {0} Hz is fitted to the stamps. Half of them lie within {1} ms of the fit, and the furthest {2} ms from it, in line {3}.</source>
      <translation>Die Rate {0} Hz ist an die Zeitstempel angepasst. Die Hälfte weicht höchstens {1} ms davon ab, der fernste {2} ms, in Zeile {3}.</translation>
    </message>
    <message>
      <source>The rate {0} Hz is outside the limits, {1} to {2} Hz.</source>
      <translation>Die Rate {0} Hz liegt außerhalb der Grenzen von {1} bis {2} Hz.</translation>
    </message>
    <message>
      <source>The rate, {0} Hz, is taken from the file's name. If that is wrong, give the rate.</source>
      <translation>Die Rate, {0} Hz, stammt aus dem Dateinamen. Falls das falsch ist, geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>The rate, {0} Hz, is taken from the headings. If that is wrong, give the rate.</source>
      <translation>Die Rate, {0} Hz, stammt aus den Überschriften. Wenn das falsch ist, geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>The reading is finished, and it stayed blind. Compare it with another reader's now?</source>
      <translation>Die Befundung ist abgeschlossen und blieb verblindet. Jetzt mit einem anderen Befunder vergleichen?</translation>
    </message>
    <message>
      <source>The readings cannot be {0}. Give three numbers for up and three for down.</source>
      <translation>Die Messwerte können nicht {0} sein. Geben Sie drei Zahlen für oben und drei für unten an.</translation>
    </message>
    <message>
      <source>The reason for the beat at {0} ms was:</source>
      <translation>Der Grund für den Schlag bei {0} ms war:</translation>
    </message>
    <message>
      <source>The recording does not say when it started, so there is no clock time.</source>
      <translation>Die Aufnahme nennt keinen Startzeitpunkt, daher gibt es keine Uhrzeit.</translation>
    </message>
    <message>
      <source>The recording ends at {0}.</source>
      <translation>Die Aufnahme endet bei {0}.</translation>
    </message>
    <message>
      <source>The recording ends within the learning period, so nothing is scored.</source>
      <translation>Die Aufnahme endet in der Lernphase, daher wird nichts bewertet.</translation>
    </message>
    <message>
      <source>The recording has changed meanwhile.</source>
      <translation>Die Aufnahme hat sich inzwischen geändert.</translation>
    </message>
    <message>
      <source>The recording has no signal.</source>
      <translation>Die Aufzeichnung hat kein Signal.</translation>
    </message>
    <message>
      <source>The recordings differ in their sensors, so rows may rest on different recordings.</source>
      <translation>Die Aufnahmen haben verschiedene Sensoren; Zeilen können also auf verschiedenen Aufnahmen beruhen.</translation>
    </message>
    <message>
      <source>The recordings have {0} different sets of sensors. A subset's figures pool only the recordings that have it, and a smallest set is found for each group. To compare them all, choose sensors that all have.</source>
      <translation>Die Aufnahmen haben {0} verschiedene Sätze von Sensoren. Die Zahlen einer Teilmenge fassen nur die Aufnahmen zusammen, die sie haben, und für jede Gruppe wird eine kleinste Auswahl bestimmt. Um alle zu vergleichen, wählen Sie Sensoren, die alle haben.</translation>
    </message>
    <message>
      <source>The records begin in line {0}. All above is read as a header.</source>
      <translation>Die Daten beginnen in Zeile {0}. Alles darüber wird als Dateikopf gelesen.</translation>
    </message>
    <message>
      <source>The reference began as the same result, so an error that is still in both counts as correct.</source>
      <translation>Die Referenz ging aus demselben Ergebnis hervor. Ein Fehler, der noch in beiden steckt, zählt daher als richtig.</translation>
    </message>
    <message>
      <source>The reference comes first in each recording, so a difference from it may be the time of day.</source>
      <translation>Die Referenz kommt in jeder Aufnahme zuerst, ein Unterschied zu ihr kann also an der Tageszeit liegen.</translation>
    </message>
    <message>
      <source>The reference has too few usable beats for a template of {0}.</source>
      <translation>Die Referenz hat zu wenige brauchbare Schläge für eine Vorlage von {0}.</translation>
    </message>
    <message>
      <source>The reference was made from it, so an error that is still in both counts as correct.</source>
      <translation>Die Referenz wurde aus dieser Spur erzeugt. Ein Fehler, der noch in beiden steckt, zählt daher als richtig.</translation>
    </message>
    <message>
      <source>The rhythm is irregular for {0} s, as in atrial fibrillation or flutter, so no beat there is called S. This is no diagnosis. Run irregular-rhythm to mark those spans.</source>
      <translation>Der Rhythmus ist {0} s lang unregelmäßig, wie bei Vorhofflimmern oder -flattern; dort heißt daher kein Schlag S. Das ist keine Diagnose. irregular-rhythm markiert diese Abschnitte.</translation>
    </message>
    <message>
      <source>The rules of the exploratory decision tree, learnt from all subjects.</source>
      <translation>Die Regeln des explorativen Entscheidungsbaums, gelernt aus allen Personen.</translation>
    </message>
    <message>
      <source>The run was cancelled.</source>
      <translation>Der Lauf wurde abgebrochen.</translation>
    </message>
    <message>
      <source>The sampling speeds up and slows down, in places by {0} %. Intervals there are wrong by as much.</source>
      <translation>Die Abtastung wird schneller und langsamer, stellenweise um {0} %. Intervalle sind dort um ebenso viel falsch.</translation>
    </message>
    <message>
      <source>The saturation and the ratio of red to infrared in each block, with the reason if it is unreliable.</source>
      <translation>Die Sättigung und das Verhältnis von Rot zu Infrarot in jedem Block, mit dem Grund, falls unzuverlässig.</translation>
    </message>
    <message>
      <source>The scale is true if the large squares measure 5 mm. Print at 100 %.</source>
      <translation>Der Maßstab stimmt, wenn die großen Kästchen 5 mm messen. Drucken Sie mit 100 %.</translation>
    </message>
    <message>
      <source>The scope '{0}' needs phases or events. Mark some, and choose their track as input.</source>
      <translation>Der Umfang „{0}“ braucht Phasen oder Ereignisse. Markieren Sie welche, und wählen Sie deren Spur als Eingang.</translation>
    </message>
    <message>
      <source>The selected beats were out of view, so nothing was changed. Here they are.</source>
      <translation>Die gewählten Schläge waren nicht zu sehen, daher blieb alles unverändert. Hier sind sie.</translation>
    </message>
    <message>
      <source>The selection</source>
      <translation>Die Auswahl</translation>
    </message>
    <message>
      <source>The sensor of {0} is a guess: {1}.</source>
      <translation>Der Sensor von {0} ist eine Vermutung: {1}.</translation>
    </message>
    <message>
      <source>The series was repeated for the spectrum.</source>
      <translation>Die Reihe wurde für das Spektrum wiederholt.</translation>
    </message>
    <message>
      <source>The shape of each single beat's waves.</source>
      <translation>Die Form der Wellen jedes einzelnen Schlags.</translation>
    </message>
    <message>
      <source>The sheet {0} is read. Left out: {1}.</source>
      <translation>Das Blatt {0} wird gelesen. Weggelassen: {1}.</translation>
    </message>
    <message>
      <source>The shortest interval ({0} ms) must be below the longest ({1} ms).</source>
      <translation>Das kürzeste Intervall ({0} ms) muss unter dem längsten ({1} ms) liegen.</translation>
    </message>
    <message>
      <source>The shortest lag that the filter covers.</source>
      <translation>Der kleinste Versatz, den das Filter abdeckt.</translation>
    </message>
    <message>
      <source>The signal</source>
      <translation>Das Signal</translation>
    </message>
    <message>
      <source>The signal file is cut short: it holds {0} of {1} samples.</source>
      <translation>Die Signaldatei ist abgeschnitten: Sie enthält {0} von {1} Abtastwerten.</translation>
    </message>
    <message>
      <source>The signal format {0} is none of WFDB's.</source>
      <translation>Das Signalformat {0} gibt es in WFDB nicht.</translation>
    </message>
    <message>
      <source>The signal shows little or no beat at this trigger</source>
      <translation>Das Signal zeigt an diesem Trigger kaum oder keinen Schlag</translation>
    </message>
    <message>
      <source>The signal shows little or no breath at this trigger</source>
      <translation>Das Signal zeigt an diesem Trigger kaum oder keinen Atemzug</translation>
    </message>
    <message>
      <source>The signal {0} changes its unit in the segment {1}.</source>
      <translation>Das Signal {0} wechselt im Segment {1} seine Einheit.</translation>
    </message>
    <message>
      <source>The signal {0} of the segment {1} does not fit the record.</source>
      <translation>Das Signal {0} des Segments {1} passt nicht zur Aufnahme.</translation>
    </message>
    <message>
      <source>The signal-to-noise ratio against the clean reference, over pieces of 2 s.</source>
      <translation>Das Signal-Rausch-Verhältnis gegenüber der sauberen Referenz, über Stücke von 2 s.</translation>
    </message>
    <message>
      <source>The signals hardly resemble each other, so the lag may be chance.</source>
      <translation>Die Signale ähneln sich kaum, der Versatz kann also Zufall sein.</translation>
    </message>
    <message>
      <source>The smallest set with {0} is {1}: Se {2} %, +P {3} %.</source>
      <translation>Die kleinste Auswahl mit {0} ist {1}: Se {2} %, +P {3} %.</translation>
    </message>
    <message>
      <source>The smallest spacing, as a share of the mean RR.</source>
      <translation>Der kleinste Abstand, als Anteil des mittleren RR.</translation>
    </message>
    <message>
      <source>The spans show possible atrial fibrillation or flutter. This is no diagnosis.</source>
      <translation>Die Abschnitte zeigen mögliches Vorhofflimmern oder -flattern. Das ist keine Diagnose.</translation>
    </message>
    <message>
      <source>The stamps show that the intervals count 1/{0} s.</source>
      <translation>Die Zeitstempel zeigen, dass die Intervalle in 1/{0} s zählen.</translation>
    </message>
    <message>
      <source>The stamps show {0} pauses without intervals, of {1} s in all.</source>
      <translation>Die Zeitstempel zeigen {0} Pausen ohne Intervalle, insgesamt {1} s.</translation>
    </message>
    <message>
      <source>The start phase only learns the rhythm, and gives no beats.</source>
      <translation>Die Startphase lernt nur den Rhythmus und gibt keine Schläge aus.</translation>
    </message>
    <message>
      <source>The start, {0} s, must lie before the end, {1} s.</source>
      <translation>Der Anfang, {0} s, muss vor dem Ende, {1} s, liegen.</translation>
    </message>
    <message>
      <source>The start, {0}, comes from Unix time, so it is UTC and not local time.</source>
      <translation>Der Beginn, {0}, stammt aus der Unix-Zeit und ist daher UTC, nicht Ortszeit.</translation>
    </message>
    <message>
      <source>The stretches were pooled: {0}.</source>
      <translation>Die Abschnitte wurden gepoolt: {0}.</translation>
    </message>
    <message>
      <source>The subject is never active, so nothing was cancelled.</source>
      <translation>Die Person ist nie aktiv, daher wurde nichts kompensiert.</translation>
    </message>
    <message>
      <source>The table</source>
      <translation>Die Tabelle</translation>
    </message>
    <message>
      <source>The table has the other recordings.</source>
      <translation>Die übrigen Aufnahmen stehen in der Tabelle.</translation>
    </message>
    <message>
      <source>The text holds a broken character, and could not be saved.</source>
      <translation>Der Text enthält ein defektes Zeichen und ließe sich nicht speichern.</translation>
    </message>
    <message>
      <source>The time column is ignored ({0}).</source>
      <translation>Die Zeitspalte wird ignoriert ({0}).</translation>
    </message>
    <message>
      <source>The time column says {0} Hz, but the given rate is used.</source>
      <translation>Die Zeitspalte ergibt {0} Hz, verwendet wird aber die angegebene Rate.</translation>
    </message>
    <message>
      <source>The time jumps back at {0} places, first in line {1}. The rows are joined there, so an interval across a joint is not real.</source>
      <translation>Die Zeit springt an {0} Stellen zurück, zuerst in Zeile {1}. Die Zeilen werden dort aneinandergefügt, daher ist ein Intervall über eine Naht nicht echt.</translation>
    </message>
    <message>
      <source>The times are those of column {0}. Not used: column {1}.</source>
      <translation>Die Zeiten stammen aus Spalte {0}. Nicht verwendet: Spalte {1}.</translation>
    </message>
    <message>
      <source>The times have no unit. They are taken for {0}, which gives {1} Hz. If that is wrong, give the rate.</source>
      <translation>Die Zeiten haben keine Einheit. Sie werden als {0} gelesen, was {1} Hz ergibt. Falls das falsch ist, geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>The times in column {0} are read as hours, minutes and seconds, as in 130500 for 13:05:00.</source>
      <translation>Die Zeiten in Spalte {0} werden als Stunden, Minuten und Sekunden gelesen, etwa 130500 als 13:05:00.</translation>
    </message>
    <message>
      <source>The times of {0} may be off by {1} ms: its firstsampleoffset is not applied.</source>
      <translation>Die Zeiten von {0} können um {1} ms abweichen: firstsampleoffset wird nicht angewendet.</translation>
    </message>
    <message>
      <source>The track is empty.</source>
      <translation>Die Spur ist leer.</translation>
    </message>
    <message>
      <source>The track needs a signal: Track ▸ Choose its signal.</source>
      <translation>Die Spur braucht ein Signal: Spur ▸ Signal wählen.</translation>
    </message>
    <message>
      <source>The track {0} and the reference have a common origin{1}, so an error that is still in both counts as correct.</source>
      <translation>Die Spur {0} und die Referenz haben{1} denselben Ursprung; ein Fehler, der noch in beiden steckt, zählt daher als richtig.</translation>
    </message>
    <message>
      <source>The track {0} comes from the same sensor as the reference{1} ({2}).</source>
      <translation>Die Spur {0} stammt{1} vom selben Sensor wie die Referenz ({2}).</translation>
    </message>
    <message>
      <source>The track {0} was edited by hand{1}, so its figures are not those of the plugin alone.</source>
      <translation>Die Spur {0} wurde{1} von Hand bearbeitet; ihre Werte sind daher nicht die des Plugins allein.</translation>
    </message>
    <message>
      <source>The track {0} was given the reference's own signal{1} ({2}), so its figures do not show what the other sensors can do.</source>
      <translation>Die Spur {0} erhielt{1} das Signal der Referenz selbst ({2}); ihre Werte zeigen daher nicht, was die anderen Sensoren leisten.</translation>
    </message>
    <message>
      <source>The track {0} was made from the reference itself{1}, so its figures say nothing of its accuracy.</source>
      <translation>Die Spur {0} entstand{1} aus der Referenz selbst; ihre Werte sagen daher nichts über ihre Genauigkeit.</translation>
    </message>
    <message>
      <source>The track's nearest beat lies at {0} ms.</source>
      <translation>Der nächste Schlag der Spur liegt bei {0} ms.</translation>
    </message>
    <message>
      <source>The track's signal</source>
      <translation>Signal der Spur</translation>
    </message>
    <message>
      <source>The track's weight, if it is in the group. Each vote scores their sum over the number of tracks.</source>
      <translation>Das Gewicht der Spur, wenn sie zur Gruppe gehört. Jede Stimme zählt deren Summe, geteilt durch die Zahl der Spuren.</translation>
    </message>
    <message>
      <source>The trained model of movement classes, which can be applied to this or another recording.</source>
      <translation>Das trainierte Modell der Bewegungsklassen, anwendbar auf diese oder eine andere Aufnahme.</translation>
    </message>
    <message>
      <source>The trigger is {0} ms off its peak</source>
      <translation>Der Trigger liegt {0} ms neben seiner Spitze</translation>
    </message>
    <message>
      <source>The trigger lies at the very edge of the recording</source>
      <translation>Der Trigger liegt ganz am Rand der Aufnahme</translation>
    </message>
    <message>
      <source>The triggers have a steady delay of about {0} ms, which makes standard matching (±150 ms) meaningless. Use two-pass matching.</source>
      <translation>Die Trigger sind gleichbleibend um etwa {0} ms verzögert, daher sagt die Standardzuordnung (±150 ms) nichts aus. Verwenden Sie die zweistufige Zuordnung.</translation>
    </message>
    <message>
      <source>The triggers lie on another wave than elsewhere in the track, {0} ms away</source>
      <translation>Die Trigger liegen auf einer anderen Welle als sonst in der Spur, {0} ms entfernt</translation>
    </message>
    <message>
      <source>The triggers of {0} steadily follow the beats by more than this matching allows for, so their figures are too low. Use two-pass matching with a range of offsets that holds their delay.</source>
      <translation>Die Trigger von {0} folgen den Schlägen stetig später, als diese Zuordnung zulässt; ihre Zahlen sind also zu niedrig. Ordnen Sie in zwei Durchgängen zu, mit einem Bereich, der ihre Verzögerung enthält.</translation>
    </message>
    <message>
      <source>The triggers run at {0} bpm, but {1} shows {2} bpm</source>
      <translation>Die Trigger ergeben {0}/min, aber {1} zeigt {2}/min</translation>
    </message>
    <message>
      <source>The two devices' waves point in opposite ways.</source>
      <translation>Die Wellen der beiden Geräte weisen in entgegengesetzte Richtungen.</translation>
    </message>
    <message>
      <source>The two signals have no 5 s in common in which both change.</source>
      <translation>Die beiden Signale haben keine gemeinsamen 5 s, in denen sich beide ändern.</translation>
    </message>
    <message>
      <source>The unit of {0}, {1}, is written as {2}.</source>
      <translation>Die Einheit von {0}, {1}, wird als {2} geschrieben.</translation>
    </message>
    <message>
      <source>The values are</source>
      <translation>Die Werte sind</translation>
    </message>
    <message>
      <source>The values of {0} do not fit its channels.</source>
      <translation>Die Werte von {0} passen nicht zu den Kanälen.</translation>
    </message>
    <message>
      <source>The whole input, each phase, windows, or a window before and after each event. Auto takes the phases or events if there are any.</source>
      <translation>Der ganze Eingang, jede Phase, Fenster oder je ein Fenster vor und nach jedem Ereignis. Auto nimmt die Phasen oder Ereignisse, wenn es welche gibt.</translation>
    </message>
    <message>
      <source>The work was cancelled.</source>
      <translation>Die Arbeit wurde abgebrochen.</translation>
    </message>
    <message>
      <source>The {0} blocks follow each other without their pauses, so an interval across a joint, and the clock time after the first, are not real. The track 'blocks' shows the joints.</source>
      <translation>Die {0} Blöcke folgen ohne ihre Pausen aufeinander. Intervalle über eine Nahtstelle und die Uhrzeit nach der ersten stimmen daher nicht. Die Spur „blocks“ zeigt die Nahtstellen.</translation>
    </message>
    <message>
      <source>The {0} segments follow each other without their pauses, so an interval across a joint, and the clock time after the first, are not real. The track 'markers' shows the joints.</source>
      <translation>Die {0} Abschnitte folgen ohne ihre Pausen aufeinander. Ein Intervall über eine Nahtstelle und die Uhrzeit nach dem ersten sind daher nicht echt. Die Spur „markers“ zeigt die Nahtstellen.</translation>
    </message>
    <message>
      <source>Theme</source>
      <translation>Farbschema</translation>
    </message>
    <message>
      <source>There already is a trigger on this peak.</source>
      <translation>Auf dieser Spitze liegt bereits ein Trigger.</translation>
    </message>
    <message>
      <source>There already is an entry {0}.</source>
      <translation>Es gibt bereits einen Eintrag {0}.</translation>
    </message>
    <message>
      <source>There are no beats here.</source>
      <translation>Hier gibt es keine Schläge.</translation>
    </message>
    <message>
      <source>There are no beats yet. Start with Find beats.</source>
      <translation>Es gibt noch keine Schläge. Beginnen Sie mit „Schläge finden“.</translation>
    </message>
    <message>
      <source>There are no triggers to fuse.</source>
      <translation>Es gibt keine Trigger zum Fusionieren.</translation>
    </message>
    <message>
      <source>There are only {0} sheets.</source>
      <translation>Es gibt nur {0} Blätter.</translation>
    </message>
    <message>
      <source>There is no acceleration at {0} s, the moment given as upright.</source>
      <translation>Bei {0} s, dem als aufrecht angegebenen Zeitpunkt, gibt es keine Beschleunigung.</translation>
    </message>
    <message>
      <source>There is no decision tree: no raw feature is defined for every subject and in two phases.</source>
      <translation>Es gibt keinen Entscheidungsbaum: Kein Rohmerkmal ist für jede Person und in zwei Phasen definiert.</translation>
    </message>
    <message>
      <source>There is no entry {0}. Choose from: {1}.</source>
      <translation>Es gibt keinen Eintrag {0}. Zur Wahl stehen: {1}.</translation>
    </message>
    <message>
      <source>There is no fix to propose here. Edit by hand, or press Space if it is correct.</source>
      <translation>Hier gibt es keinen Korrekturvorschlag. Ändern Sie von Hand, oder drücken Sie die Leertaste, wenn es stimmt.</translation>
    </message>
    <message>
      <source>There is no further disagreement in this direction.</source>
      <translation>In dieser Richtung gibt es keine weitere Abweichung.</translation>
    </message>
    <message>
      <source>There is no further group.</source>
      <translation>Es gibt keine weitere Gruppe.</translation>
    </message>
    <message>
      <source>There is no model. Make one with movement-train, and name it as input or as model_file.</source>
      <translation>Es gibt kein Modell. Erstellen Sie eines mit „Bewegungsklassen trainieren“, und geben Sie es als Eingang oder als Modelldatei an.</translation>
    </message>
    <message>
      <source>There is no phase {0}. Choose from: {1}.</source>
      <translation>Es gibt keine Phase {0}. Zur Wahl stehen: {1}.</translation>
    </message>
    <message>
      <source>There is no plugin {0}. Choose from: {1}.</source>
      <translation>Es gibt kein Plugin {0}. Zur Wahl stehen: {1}.</translation>
    </message>
    <message>
      <source>There is no preset for the kind of {0} ({1}), so the ECG's was used.</source>
      <translation>Für die Sensorart von {0} ({1}) gibt es keine Voreinstellung, daher wurde die des EKG verwendet.</translation>
    </message>
    <message>
      <source>There is no range {0}. Give LOW:HIGH in ms, or one of: auto, {1}.</source>
      <translation>Es gibt keinen Bereich {0}. Geben Sie VON:BIS in ms an oder eines von: auto, {1}.</translation>
    </message>
    <message>
      <source>There is no reference, so the figures show agreement with {0}, not accuracy.</source>
      <translation>Es gibt keine Referenz; die Kennzahlen zeigen daher die Übereinstimmung mit {0}, nicht die Genauigkeit.</translation>
    </message>
    <message>
      <source>There is no sensor kind {0}. Choose from: {1}.</source>
      <translation>Es gibt keine Sensorart {0}. Zur Wahl stehen: {1}.</translation>
    </message>
    <message>
      <source>There is no sensor to fuse. The reference's own signal is left out unless you choose it.</source>
      <translation>Es gibt keinen Sensor zum Fusionieren. Das Signal der Referenz bleibt außen vor, solange Sie es nicht wählen.</translation>
    </message>
    <message>
      <source>There is no signal to print. Tick one in the list on the left.</source>
      <translation>Es gibt kein Signal zum Drucken. Wählen Sie links in der Liste eines aus.</translation>
    </message>
    <message>
      <source>There is no table to report. Run an analysis first, or use `beatmark compare --report`.</source>
      <translation>Es gibt keine Tabelle für einen Bericht. Führen Sie zuerst eine Analyse aus, oder verwenden Sie `beatmark compare --report`.</translation>
    </message>
    <message>
      <source>There is no track of beats to serve as the reference. Find and review the beats first.</source>
      <translation>Es gibt keine Spur mit Schlägen, die als Referenz dienen kann. Suchen und prüfen Sie zuerst die Schläge.</translation>
    </message>
    <message>
      <source>There is no track to edit. Detect beats, or start a track with Track ▸ New.</source>
      <translation>Es gibt keine Spur zum Bearbeiten. Erkennen Sie Schläge, oder legen Sie mit Spur ▸ Neu eine an.</translation>
    </message>
    <message>
      <source>There is no track to fuse. Detect beats first.</source>
      <translation>Es gibt keine Spur zum Fusionieren. Erkennen Sie zuerst Schläge.</translation>
    </message>
    <message>
      <source>These could not be copied: {0}.</source>
      <translation>Nicht kopiert werden konnten: {0}.</translation>
    </message>
    <message>
      <source>These labels are no suggestions, so there is nothing to confirm.</source>
      <translation>Diese Labels sind keine Vorschläge, daher gibt es nichts zu bestätigen.</translation>
    </message>
    <message>
      <source>These triggers are already aligned.</source>
      <translation>Diese Trigger sind bereits ausgerichtet.</translation>
    </message>
    <message>
      <source>They count</source>
      <translation>Sie zählen</translation>
    </message>
    <message>
      <source>This beat rests on a trigger that was placed by hand.</source>
      <translation>Dieser Schlag beruht auf einem von Hand gesetzten Trigger.</translation>
    </message>
    <message>
      <source>This beat was added or moved by hand.</source>
      <translation>Dieser Schlag wurde von Hand hinzugefügt oder verschoben.</translation>
    </message>
    <message>
      <source>This beat was changed after the fusion had run.</source>
      <translation>Dieser Schlag wurde nach dem Lauf der Fusion geändert.</translation>
    </message>
    <message>
      <source>This beat was edited by hand, and still lies where the fusion put it.</source>
      <translation>Dieser Schlag wurde von Hand bearbeitet und liegt noch dort, wo die Fusion ihn setzte.</translation>
    </message>
    <message>
      <source>This format cannot tell suggested labels from confirmed ones.</source>
      <translation>Dieses Format unterscheidet vorgeschlagene Labels nicht von bestätigten.</translation>
    </message>
    <message>
      <source>This group's beats have been deleted.</source>
      <translation>Die Schläge dieser Gruppe wurden gelöscht.</translation>
    </message>
    <message>
      <source>This is edited in the lanes. Click the place first.</source>
      <translation>Das geht in der Detailansicht. Klicken Sie zuerst auf die Stelle.</translation>
    </message>
    <message>
      <source>This is edited in the lanes. Double-click the beat first.</source>
      <translation>Das wird in der Detailansicht bearbeitet. Doppelklicken Sie zuerst auf den Schlag.</translation>
    </message>
    <message>
      <source>This may be unfair: the triggers of {0} come too late to be matched.</source>
      <translation>Das kann täuschen: Die Trigger von {0} kommen zu spät, um zugeordnet zu werden.</translation>
    </message>
    <message>
      <source>This place has been settled.</source>
      <translation>Diese Stelle ist geklärt.</translation>
    </message>
    <message>
      <source>This recording</source>
      <translation>Diese Aufnahme</translation>
    </message>
    <message>
      <source>This recording has no track {0}.</source>
      <translation>Diese Aufnahme hat keine Spur {0}.</translation>
    </message>
    <message>
      <source>This recording has no track {0}. Find its beats, or skip it.</source>
      <translation>Diese Aufnahme hat keine Spur {0}. Lassen Sie ihre Schläge finden, oder überspringen Sie sie.</translation>
    </message>
    <message>
      <source>This result is out of date.</source>
      <translation>Dieses Ergebnis ist veraltet.</translation>
    </message>
    <message>
      <source>This saves the lanes. Leave the gallery first.</source>
      <translation>Das speichert die Detailansicht. Verlassen Sie zuerst die Galerie.</translation>
    </message>
    <message>
      <source>This takes the sensor's raw axes, with at least {0}.</source>
      <translation>Nötig sind die Rohachsen des Sensors mit mindestens {0}.</translation>
    </message>
    <message>
      <source>This track's review is finished</source>
      <translation>Prüfung dieser Spur abgeschlossen</translation>
    </message>
    <message>
      <source>Those on the reference's signal, on the track's own, and on all channels.</source>
      <translation>Die auf dem Signal der Referenz, auf dem der Spur und auf allen Kanälen.</translation>
    </message>
    <message>
      <source>Three or more S beats in a row, at any rate.</source>
      <translation>Drei oder mehr S-Schläge in Folge, bei jeder Frequenz.</translation>
    </message>
    <message>
      <source>Three or more V or F beats in a row, at any rate.</source>
      <translation>Drei oder mehr V- oder F-Schläge in Folge, bei jeder Frequenz.</translation>
    </message>
    <message>
      <source>Three or more single S beats, with one N between each two.</source>
      <translation>Drei oder mehr einzelne S-Schläge mit je einem N dazwischen.</translation>
    </message>
    <message>
      <source>Three or more single S beats, with two N between each two.</source>
      <translation>Drei oder mehr einzelne S-Schläge mit je zwei N dazwischen.</translation>
    </message>
    <message>
      <source>Three or more single V or F beats, with one N between each two.</source>
      <translation>Drei oder mehr einzelne V- oder F-Schläge mit je einem N dazwischen.</translation>
    </message>
    <message>
      <source>Three or more single V or F beats, with two N between each two.</source>
      <translation>Drei oder mehr einzelne V- oder F-Schläge mit je zwei N dazwischen.</translation>
    </message>
    <message>
      <source>Threshold fall (a1)</source>
      <translation>Schwellenabfall (a1)</translation>
    </message>
    <message>
      <source>Threshold rise (a2)</source>
      <translation>Schwellenanstieg (a2)</translation>
    </message>
    <message>
      <source>Tick a single track to compare its labels.</source>
      <translation>Wählen Sie eine einzelne Spur, um ihre Labels zu vergleichen.</translation>
    </message>
    <message>
      <source>Tick a track in the Compare tab first.</source>
      <translation>Haken Sie zuerst im Reiter „Vergleich“ eine Spur an.</translation>
    </message>
    <message>
      <source>Tick the tracks to compare.</source>
      <translation>Haken Sie die zu vergleichenden Spuren an.</translation>
    </message>
    <message>
      <source>Tick two or more sensors to have something to fuse.</source>
      <translation>Haken Sie mindestens zwei Sensoren an, damit es etwas zu fusionieren gibt.</translation>
    </message>
    <message>
      <source>Time</source>
      <translation>Zeit</translation>
    </message>
    <message>
      <source>Time (min)</source>
      <translation>Zeit (min)</translation>
    </message>
    <message>
      <source>Time (s)</source>
      <translation>Zeit (s)</translation>
    </message>
    <message>
      <source>Time 0 is its first sample, which lies at {0} s in the scan's time.</source>
      <translation>Die Zeit 0 ist der erste Abtastwert, der in der Zeit des Scans bei {0} s liegt.</translation>
    </message>
    <message>
      <source>Time above 50 ms (%)</source>
      <translation>Zeit über 50 ms (%)</translation>
    </message>
    <message>
      <source>Time from 120 ms after the main peak (ms)</source>
      <translation>Zeit ab 120 ms nach dem Hauptausschlag (ms)</translation>
    </message>
    <message>
      <source>Time from the T peak (ms)</source>
      <translation>Zeit ab der T-Spitze (ms)</translation>
    </message>
    <message>
      <source>Time from the first lobe (ms)</source>
      <translation>Zeit ab der ersten Halbwelle (ms)</translation>
    </message>
    <message>
      <source>Time from the main peak (ms)</source>
      <translation>Zeit ab dem Hauptausschlag (ms)</translation>
    </message>
    <message>
      <source>Time in a row</source>
      <translation>Zeit je Reihe</translation>
    </message>
    <message>
      <source>Time in normal intervals (s)</source>
      <translation>Zeit in normalen Intervallen (s)</translation>
    </message>
    <message>
      <source>Time in the spectrum (s)</source>
      <translation>Zeit im Spektrum (s)</translation>
    </message>
    <message>
      <source>Time in view</source>
      <translation>Sichtbare Dauer</translation>
    </message>
    <message>
      <source>Time–frequency map</source>
      <translation>Zeit-Frequenz-Karte</translation>
    </message>
    <message>
      <source>To correct the sensor kinds, import the file with --kind CHANNEL=KIND. In a recording that exists, use Channel ▸ Sensor kind, or set_sensor_kind in a script.</source>
      <translation>Um die Sensorarten zu korrigieren, importieren Sie die Datei mit --kind KANAL=ART. In einer bestehenden Aufzeichnung wählen Sie Kanal ▸ Sensorart, oder in einem Skript set_sensor_kind.</translation>
    </message>
    <message>
      <source>To mark an artefact, hold Shift and drag over a channel; with Ctrl as well, it holds for all channels.</source>
      <translation>Um ein Artefakt zu markieren, ziehen Sie mit Umschalt über einen Kanal; zusätzlich mit Strg gilt es für alle Kanäle.</translation>
    </message>
    <message>
      <source>To save the page, choose File ▸ Print or save as PDF.</source>
      <translation>Die Seite speichern Sie mit Datei ▸ Drucken oder als PDF speichern.</translation>
    </message>
    <message>
      <source>Tolerance</source>
      <translation>Toleranz</translation>
    </message>
    <message>
      <source>Too short for reliable {0}.</source>
      <translation>Zu kurz für verlässliche Werte von {0}.</translation>
    </message>
    <message>
      <source>Too short to be signals, and left out: {0}.</source>
      <translation>Zu kurz für Signale und daher ausgelassen: {0}.</translation>
    </message>
    <message>
      <source>Toolbar</source>
      <translation>Werkzeugleiste</translation>
    </message>
    <message>
      <source>Total power (ms²)</source>
      <translation>Gesamtleistung (ms²)</translation>
    </message>
    <message>
      <source>Track</source>
      <translation>Spur</translation>
    </message>
    <message>
      <source>Track A</source>
      <translation>Spur A</translation>
    </message>
    <message>
      <source>Track B</source>
      <translation>Spur B</translation>
    </message>
    <message>
      <source>Track − reference (ms)</source>
      <translation>Spur − Referenz (ms)</translation>
    </message>
    <message>
      <source>Tracks</source>
      <translation>Spuren</translation>
    </message>
    <message>
      <source>Tracks come from</source>
      <translation>Herkunft der Spuren</translation>
    </message>
    <message>
      <source>Tracks to compare</source>
      <translation>Zu vergleichende Spuren</translation>
    </message>
    <message>
      <source>Tracks: {0} of {1}</source>
      <translation>Spuren: {0} von {1}</translation>
    </message>
    <message>
      <source>Train movement classes</source>
      <translation>Bewegungsklassen trainieren</translation>
    </message>
    <message>
      <source>Training takes two classes or more, and {0} gives {1}. Mark at least 10 s of each movement as spans, with its name as their kind.</source>
      <translation>Das Training braucht mindestens zwei Klassen, und {0} liefert {1}. Markieren Sie mindestens 10 s jeder Bewegung als Abschnitte, mit ihrem Namen als Art.</translation>
    </message>
    <message>
      <source>Trait</source>
      <translation>Merkmal</translation>
    </message>
    <message>
      <source>Transit times</source>
      <translation>Laufzeiten</translation>
    </message>
    <message>
      <source>Transit times need a PPG, a blood pressure or a BCG beside the ECG.</source>
      <translation>Laufzeiten brauchen neben dem EKG ein PPG, einen Blutdruck oder ein BKG.</translation>
    </message>
    <message>
      <source>Transit times start at the R peak. Name an ECG or its trigger track as an input too.</source>
      <translation>Laufzeiten beginnen an der R-Zacke. Geben Sie auch ein EKG oder dessen Triggerspur als Eingang an.</translation>
    </message>
    <message>
      <source>Trial saturation (%)</source>
      <translation>Probesättigung (%)</translation>
    </message>
    <message>
      <source>Trigger</source>
      <translation>Trigger</translation>
    </message>
    <message>
      <source>Trigger minus reference, for pairs within ±300 ms. Shading is the range that centres two-pass matching.</source>
      <translation>Trigger minus Referenz, für Paare innerhalb von ±300 ms. Schattiert ist der Bereich, der die zweistufige Zuordnung zentriert.</translation>
    </message>
    <message>
      <source>Trigger tracks</source>
      <translation>Triggerspuren</translation>
    </message>
    <message>
      <source>Triggering a CT scanner needs Se and +P ≥ 95 %, with an offset ≤ 50 ms and its SD ≤ 10 ms for diagnostics (requirement 1), or 200 ms and 20 ms for screening (requirement 2). The verdicts judge these figures alone. A scanner also needs a method that works from past samples, and its times of issue.</source>
      <translation>Zum Triggern eines CT-Scanners müssen Se und +P ≥ 95 % sein, mit einem Versatz ≤ 50 ms und dessen SD ≤ 10 ms für die Diagnostik (Anforderung 1) oder 200 ms und 20 ms für das Screening (Anforderung 2). Die Urteile bewerten allein diese Kennzahlen. Ein Scanner braucht außerdem ein Verfahren, das nur vergangene Abtastwerte nutzt, und dessen Ausgabezeitpunkte.</translation>
    </message>
    <message>
      <source>Triggers for this recording</source>
      <translation>Trigger für diese Aufnahme</translation>
    </message>
    <message>
      <source>Triggers probably on the P wave or a spike, {0} ms before the QRS complex</source>
      <translation>Trigger wohl auf der P-Welle oder einem Spike, {0} ms vor dem QRS-Komplex</translation>
    </message>
    <message>
      <source>Triggers probably on the T wave, {0} ms after the QRS complex</source>
      <translation>Trigger wohl auf der T-Welle, {0} ms nach dem QRS-Komplex</translation>
    </message>
    <message>
      <source>True positives: triggers that match a reference beat</source>
      <translation>Richtig Positive: Trigger, die zu einem Referenzschlag passen</translation>
    </message>
    <message>
      <source>Trust bands</source>
      <translation>Vertrauensbänder</translation>
    </message>
    <message>
      <source>Trust here: {0} %</source>
      <translation>Vertrauen hier: {0} %</translation>
    </message>
    <message>
      <source>Trusted</source>
      <translation>Verlässlich</translation>
    </message>
    <message>
      <source>Try again</source>
      <translation>Erneut versuchen</translation>
    </message>
    <message>
      <source>Try the demo</source>
      <translation>Demo ausprobieren</translation>
    </message>
    <message>
      <source>Turn a radar's I and Q into its amplitude, which shows beats, and its phase, which shows breaths.</source>
      <translation>Wandelt I und Q eines Radars in die Amplitude, die Schläge zeigt, und die Phase, die Atemzüge zeigt.</translation>
    </message>
    <message>
      <source>Tutorial</source>
      <translation>Erste Schritte</translation>
    </message>
    <message>
      <source>Two S beats in a row.</source>
      <translation>Zwei S-Schläge in Folge.</translation>
    </message>
    <message>
      <source>Two V or F beats in a row.</source>
      <translation>Zwei V- oder F-Schläge in Folge.</translation>
    </message>
    <message>
      <source>Two or more, with commas between. Each is compared with the next. Empty takes all.</source>
      <translation>Zwei oder mehr, durch Kommas getrennt. Jede wird mit der nächsten verglichen. Leer nimmt alle.</translation>
    </message>
    <message>
      <source>Two triggers for each beat: {0} bpm, but {1} shows {2} bpm</source>
      <translation>Zwei Trigger je Schlag: {0}/min, aber {1} zeigt {2}/min</translation>
    </message>
    <message>
      <source>Two-pass, BCG H wave</source>
      <translation>Zweistufig, BKG-H-Welle</translation>
    </message>
    <message>
      <source>Two-pass, BCG J wave</source>
      <translation>Zweistufig, BKG-J-Welle</translation>
    </message>
    <message>
      <source>Two-pass, PCG first peak</source>
      <translation>Zweistufig, erste PKG-Spitze</translation>
    </message>
    <message>
      <source>Two-pass, PCG second peak</source>
      <translation>Zweistufig, zweite PKG-Spitze</translation>
    </message>
    <message>
      <source>Two-pass, also late pulses</source>
      <translation>Zweistufig, auch späte Pulse</translation>
    </message>
    <message>
      <source>Two-pass, any delay from 0</source>
      <translation>Zweistufig, jede Verzögerung ab 0</translation>
    </message>
    <message>
      <source>Two-pass, any delay or lead</source>
      <translation>Zweistufig, jeder Versatz</translation>
    </message>
    <message>
      <source>Two-pass, range by sensor</source>
      <translation>Zweistufig, Bereich je Sensor</translation>
    </message>
    <message>
      <source>Two-pass, {0} ms</source>
      <translation>Zweistufig, {0} ms</translation>
    </message>
    <message>
      <source>Type to search, Enter to run</source>
      <translation>Tippen sucht, Eingabe führt aus</translation>
    </message>
    <message>
      <source>U goes to the next event, and Shift+U back.</source>
      <translation>U geht zum nächsten Ereignis, Umschalt+U zurück.</translation>
    </message>
    <message>
      <source>Unaveraged correlation</source>
      <translation>Ungemittelte Korrelation</translation>
    </message>
    <message>
      <source>Unclassifiable (Q)</source>
      <translation>Nicht klassifizierbar (Q)</translation>
    </message>
    <message>
      <source>Undefined {0}: {1}.</source>
      <translation>Undefiniert ({0}): {1}.</translation>
    </message>
    <message>
      <source>Undefined: {0}.</source>
      <translation>Undefiniert: {0}.</translation>
    </message>
    <message>
      <source>Under 120 s, a band has too few coefficients for reliable statistics.</source>
      <translation>Unter 120 s hat ein Band zu wenige Koeffizienten für eine verlässliche Statistik.</translation>
    </message>
    <message>
      <source>Undo</source>
      <translation>Rückgängig</translation>
    </message>
    <message>
      <source>Undo: {0}</source>
      <translation>Rückgängig: {0}</translation>
    </message>
    <message>
      <source>Uneven rhythm</source>
      <translation>Ungleichmäßiger Rhythmus</translation>
    </message>
    <message>
      <source>Unexpected error</source>
      <translation>Unerwarteter Fehler</translation>
    </message>
    <message>
      <source>Unit</source>
      <translation>Einheit</translation>
    </message>
    <message>
      <source>Unsaved edits</source>
      <translation>Ungespeicherte Änderungen</translation>
    </message>
    <message>
      <source>Untrusted</source>
      <translation>Nicht verlässlich</translation>
    </message>
    <message>
      <source>Update all</source>
      <translation>Alle aktualisieren</translation>
    </message>
    <message>
      <source>Updated {0}.</source>
      <translation>Aktualisiert: {0}.</translation>
    </message>
    <message>
      <source>Updating the results…</source>
      <translation>Ergebnisse werden aktualisiert…</translation>
    </message>
    <message>
      <source>Upper band edge</source>
      <translation>Obere Bandgrenze</translation>
    </message>
    <message>
      <source>Upper limit (ms)</source>
      <translation>Obere Grenze (ms)</translation>
    </message>
    <message>
      <source>Upper quartile (ms)</source>
      <translation>Oberes Quartil (ms)</translation>
    </message>
    <message>
      <source>Upright at</source>
      <translation>Aufrecht bei</translation>
    </message>
    <message>
      <source>Use contact sensors beside a mat</source>
      <translation>Auch Kontaktsensoren</translation>
    </message>
    <message>
      <source>Used</source>
      <translation>Verwendet</translation>
    </message>
    <message>
      <source>Using the mouse</source>
      <translation>Bedienung mit der Maus</translation>
    </message>
    <message>
      <source>Usual PPG delay</source>
      <translation>Übliche PPG-Verzögerung</translation>
    </message>
    <message>
      <source>Usual heart rate</source>
      <translation>Übliche Herzfrequenz</translation>
    </message>
    <message>
      <source>Usual lane heights</source>
      <translation>Übliche Zeilenhöhen</translation>
    </message>
    <message>
      <source>V bigeminy</source>
      <translation>V-Bigeminus</translation>
    </message>
    <message>
      <source>V couplet</source>
      <translation>V-Couplet</translation>
    </message>
    <message>
      <source>V run</source>
      <translation>V-Salve</translation>
    </message>
    <message>
      <source>V trigeminy</source>
      <translation>V-Trigeminus</translation>
    </message>
    <message>
      <source>VHF power (ms²)</source>
      <translation>VHF-Leistung (ms²)</translation>
    </message>
    <message>
      <source>VHF power, normalised</source>
      <translation>VHF-Leistung, normiert</translation>
    </message>
    <message>
      <source>VLF peak (Hz)</source>
      <translation>VLF-Spitze (Hz)</translation>
    </message>
    <message>
      <source>VLF power (ms²)</source>
      <translation>VLF-Leistung (ms²)</translation>
    </message>
    <message>
      <source>Value</source>
      <translation>Wert</translation>
    </message>
    <message>
      <source>Value of each stretch</source>
      <translation>Wert je Abschnitt</translation>
    </message>
    <message>
      <source>Values</source>
      <translation>Werte</translation>
    </message>
    <message>
      <source>Variance of the energy in time</source>
      <translation>Varianz der Energie über die Zeit</translation>
    </message>
    <message>
      <source>Variance of the samples</source>
      <translation>Varianz der Abtastwerte</translation>
    </message>
    <message>
      <source>Variance of the wavelet detail in time</source>
      <translation>Varianz des Wavelet-Details über die Zeit</translation>
    </message>
    <message>
      <source>Vascular transit time</source>
      <translation>Gefäßlaufzeit</translation>
    </message>
    <message>
      <source>Ventricular</source>
      <translation>Ventrikulär</translation>
    </message>
    <message>
      <source>Ventricular (V)</source>
      <translation>Ventrikulär (V)</translation>
    </message>
    <message>
      <source>Ver1</source>
      <translation>Ver1</translation>
    </message>
    <message>
      <source>Ver3</source>
      <translation>Ver3</translation>
    </message>
    <message>
      <source>Vollmer</source>
      <translation>Vollmer</translation>
    </message>
    <message>
      <source>Vollmer fusion</source>
      <translation>Vollmer-Fusion</translation>
    </message>
    <message>
      <source>WFDB annotations: one track, with its notes</source>
      <translation>WFDB-Annotationen: eine Spur mit ihren Notizen</translation>
    </message>
    <message>
      <source>WFDB has no code for {0}: they are written as {1}, with the label as a note.</source>
      <translation>WFDB hat keinen Code für {0}: Geschrieben wird {1}, mit dem Label als Notiz.</translation>
    </message>
    <message>
      <source>WFDB notes hold at most {0} bytes, so some comments were cut.</source>
      <translation>WFDB-Notizen fassen höchstens {0} Bytes, daher wurden einige Kommentare gekürzt.</translation>
    </message>
    <message>
      <source>Waiting for the run on {0}…</source>
      <translation>Warten auf den Lauf in {0}…</translation>
    </message>
    <message>
      <source>Warnings</source>
      <translation>Warnungen</translation>
    </message>
    <message>
      <source>Wave shapes</source>
      <translation>Wellenformen</translation>
    </message>
    <message>
      <source>Wave shapes of each beat</source>
      <translation>Wellenformen jedes Schlags</translation>
    </message>
    <message>
      <source>Wavelet (Haar)</source>
      <translation>Wavelet (Haar)</translation>
    </message>
    <message>
      <source>Wavelet band {0}: {1}</source>
      <translation>Wavelet-Band {0}: {1}</translation>
    </message>
    <message>
      <source>Wavelet packet features of the cleaned intervals, in bands of 0.0375 Hz.</source>
      <translation>Wavelet-Paket-Merkmale der bereinigten Intervalle, in Bändern von 0,0375 Hz.</translation>
    </message>
    <message>
      <source>Wavelets: {0}</source>
      <translation>Wavelets: {0}</translation>
    </message>
    <message>
      <source>Weight</source>
      <translation>Gewicht</translation>
    </message>
    <message>
      <source>Weight (kg)</source>
      <translation>Gewicht (kg)</translation>
    </message>
    <message>
      <source>Weight: {0}</source>
      <translation>Gewicht: {0}</translation>
    </message>
    <message>
      <source>Weights</source>
      <translation>Gewichte</translation>
    </message>
    <message>
      <source>What does {0} hold?</source>
      <translation>Was enthält {0}?</translation>
    </message>
    <message>
      <source>What each of the three axes reads when it points down.</source>
      <translation>Was jede der drei Achsen anzeigt, wenn sie nach unten weist.</translation>
    </message>
    <message>
      <source>What each sensor adds</source>
      <translation>Beitrag jedes Sensors</translation>
    </message>
    <message>
      <source>What each sensor adds, by phase</source>
      <translation>Beitrag jedes Sensors je Phase</translation>
    </message>
    <message>
      <source>When</source>
      <translation>Wann</translation>
    </message>
    <message>
      <source>When k of N tracks agree, the score is k²/N. It must exceed the limit, or with two tracks reach it.</source>
      <translation>Stimmen k von N Spuren überein, ist die Punktzahl k²/N. Sie muss die Grenze überschreiten, bei zwei Spuren erreichen.</translation>
    </message>
    <message>
      <source>When the original is back, open it to recover the same edits there.</source>
      <translation>Wenn das Original wieder da ist, öffnen Sie es, um dieselben Änderungen dort wiederherzustellen.</translation>
    </message>
    <message>
      <source>Where fewer than six subjects differ, p cannot fall below 0.05, whatever the methods do.</source>
      <translation>Wo sich weniger als sechs Personen unterscheiden, kann p nicht unter 0,05 fallen, was die Verfahren auch leisten.</translation>
    </message>
    <message>
      <source>Where matching was centred on the commonest delay, the ±300 ms lie about that.</source>
      <translation>Wo die Zuordnung auf die häufigste Verzögerung zentriert wurde, liegen die ±300 ms um diese.</translation>
    </message>
    <message>
      <source>Where no set does, the best is shown.</source>
      <translation>Wo keine Auswahl genügt, steht die beste.</translation>
    </message>
    <message>
      <source>Which sensors are needed</source>
      <translation>Welche Sensoren nötig sind</translation>
    </message>
    <message>
      <source>Which sensors are needed…</source>
      <translation>Welche Sensoren nötig sind…</translation>
    </message>
    <message>
      <source>Which sensors are worth having? Each subset of the ticked sensors is fused, and scored against the reference. Nothing is saved.</source>
      <translation>Welche Sensoren lohnen sich? Jede Teilmenge der angekreuzten Sensoren wird fusioniert und an der Referenz bewertet. Nichts wird gespeichert.</translation>
    </message>
    <message>
      <source>Which way a beat's largest wave points.</source>
      <translation>Wohin die größte Welle eines Schlags weist.</translation>
    </message>
    <message>
      <source>Which way a belt, radar or curve moves on breathing in.</source>
      <translation>Wohin sich Gurt, Radar oder Kurve beim Einatmen bewegen.</translation>
    </message>
    <message>
      <source>Which way the J wave points.</source>
      <translation>Wohin die J-Welle weist.</translation>
    </message>
    <message>
      <source>Which way the signal moves as a pulse arrives.</source>
      <translation>Wohin sich das Signal beim Eintreffen eines Pulses bewegt.</translation>
    </message>
    <message>
      <source>Who</source>
      <translation>Wer</translation>
    </message>
    <message>
      <source>Whole recording</source>
      <translation>Ganze Aufnahme</translation>
    </message>
    <message>
      <source>Why</source>
      <translation>Warum</translation>
    </message>
    <message>
      <source>Why this beat, or why none?</source>
      <translation>Warum dieser Schlag, oder warum keiner?</translation>
    </message>
    <message>
      <source>Width at half height</source>
      <translation>Breite auf halber Höhe</translation>
    </message>
    <message>
      <source>Window</source>
      <translation>Fenster</translation>
    </message>
    <message>
      <source>Window centre (s)</source>
      <translation>Fenstermitte (s)</translation>
    </message>
    <message>
      <source>Window of the spectrum</source>
      <translation>Fenster des Spektrums</translation>
    </message>
    <message>
      <source>Windows</source>
      <translation>Fenster</translation>
    </message>
    <message>
      <source>Windows without grade 1</source>
      <translation>Fenster ohne Grad 1</translation>
    </message>
    <message>
      <source>With manoeuvres</source>
      <translation>Mit Manövern</translation>
    </message>
    <message>
      <source>With the reference's own signal, the figures will not show what the other sensors can do.</source>
      <translation>Mit dem Signal der Referenz zeigen die Kennzahlen nicht, was die anderen Sensoren leisten.</translation>
    </message>
    <message>
      <source>With {0} differing subjects and {1} tests, no corrected p can fall below 0.05. Compare fewer tracks.</source>
      <translation>Bei {0} Personen mit Unterschied und {1} Tests kann kein korrigiertes p unter 0,05 fallen. Vergleichen Sie weniger Spuren.</translation>
    </message>
    <message>
      <source>With {0} subjects and {1} tests, no corrected p can fall below 0.05.</source>
      <translation>Bei {0} Personen und {1} Tests kann kein korrigiertes p unter 0,05 fallen.</translation>
    </message>
    <message>
      <source>Without an ECG, the beat times rest on the sensors' typical delays after the R peak.</source>
      <translation>Ohne EKG beruhen die Schlagzeiten auf den typischen Verzögerungen der Sensoren nach der R-Zacke.</translation>
    </message>
    <message>
      <source>Without name and date</source>
      <translation>Ohne Name und Datum</translation>
    </message>
    <message>
      <source>Working out the expected errors. Recordings to go: {0}.</source>
      <translation>Die erwarteten Fehler werden berechnet. Ausstehende Aufnahmen: {0}.</translation>
    </message>
    <message>
      <source>Working track</source>
      <translation>Arbeitsspur</translation>
    </message>
    <message>
      <source>Working track: {0}</source>
      <translation>Arbeitsspur: {0}</translation>
    </message>
    <message>
      <source>Would do as well</source>
      <translation>Genügen ebenfalls</translation>
    </message>
    <message>
      <source>Write the report</source>
      <translation>Bericht schreiben</translation>
    </message>
    <message>
      <source>Write the report…</source>
      <translation>Bericht schreiben…</translation>
    </message>
    <message>
      <source>Writing the report…</source>
      <translation>Bericht wird geschrieben…</translation>
    </message>
    <message>
      <source>Wrong labels still expected: about {0}</source>
      <translation>Noch erwartete falsche Labels: etwa {0}</translation>
    </message>
    <message>
      <source>Wrote {0}</source>
      <translation>Geschrieben: {0}</translation>
    </message>
    <message>
      <source>You are editing {0}, but the study's working track is {1}.</source>
      <translation>Sie bearbeiten {0}, aber die Arbeitsspur der Studie ist {1}.</translation>
    </message>
    <message>
      <source>You are not editing the working track, {0}.</source>
      <translation>Sie bearbeiten nicht die Arbeitsspur {0}.</translation>
    </message>
    <message>
      <source>You are now editing {0}. Press J to go through its doubts.</source>
      <translation>Sie bearbeiten jetzt {0}. Mit J gehen Sie die Zweifelsfälle durch.</translation>
    </message>
    <message>
      <source>You can review meanwhile. A recording that is open waits until you leave it.</source>
      <translation>Sie können inzwischen prüfen. Eine geöffnete Aufnahme kommt an die Reihe, sobald Sie sie verlassen.</translation>
    </message>
    <message>
      <source>You start from a detector's beats. The other readers' tracks, and all that was made from them, stay hidden until you finish. The recording is saved now.</source>
      <translation>Sie beginnen mit den Schlägen eines Detektors. Die Spuren der anderen Befunder und alles, was daraus entstand, bleiben bis zum Abschluss verborgen. Die Aufnahme wird jetzt gespeichert.</translation>
    </message>
    <message>
      <source>Your edits are safe. You can save a copy of the recording elsewhere.</source>
      <translation>Ihre Änderungen sind sicher. Sie können eine Kopie der Aufnahme an anderer Stelle speichern.</translation>
    </message>
    <message>
      <source>Your version of {0} is now {1}.</source>
      <translation>Ihre Fassung von {0} heißt jetzt {1}.</translation>
    </message>
    <message>
      <source>Zoom in</source>
      <translation>Vergrößern</translation>
    </message>
    <message>
      <source>Zoom out</source>
      <translation>Verkleinern</translation>
    </message>
    <message>
      <source>Zoom to the selection</source>
      <translation>Auf die Auswahl zoomen</translation>
    </message>
    <message>
      <source>a gap of more than 5 s</source>
      <translation>eine Lücke von mehr als 5 s</translation>
    </message>
    <message>
      <source>a number</source>
      <translation>eine Zahl</translation>
    </message>
    <message>
      <source>a second entry with the id {0}</source>
      <translation>ein zweiter Eintrag mit der ID {0}</translation>
    </message>
    <message>
      <source>a template has no times, z values or dispersions</source>
      <translation>eine Vorlage hat keine Zeiten, z-Werte oder Streuungen</translation>
    </message>
    <message>
      <source>a whole number</source>
      <translation>eine ganze Zahl</translation>
    </message>
    <message>
      <source>abdominal breathing</source>
      <translation>Bauchatmung</translation>
    </message>
    <message>
      <source>active above</source>
      <translation>aktiv über</translation>
    </message>
    <message>
      <source>add {0}</source>
      <translation>{0} hinzufügen</translation>
    </message>
    <message>
      <source>after</source>
      <translation>nachher</translation>
    </message>
    <message>
      <source>age</source>
      <translation>Alter</translation>
    </message>
    <message>
      <source>agreement</source>
      <translation>Übereinstimmung</translation>
    </message>
    <message>
      <source>all</source>
      <translation>alle</translation>
    </message>
    <message>
      <source>all but {0}</source>
      <translation>alle außer {0}</translation>
    </message>
    <message>
      <source>all data</source>
      <translation>alle Daten</translation>
    </message>
    <message>
      <source>all phases</source>
      <translation>alle Phasen</translation>
    </message>
    <message>
      <source>always</source>
      <translation>immer</translation>
    </message>
    <message>
      <source>amplitude</source>
      <translation>Amplitude</translation>
    </message>
    <message>
      <source>an empty table</source>
      <translation>eine leere Tabelle</translation>
    </message>
    <message>
      <source>an entry without an id</source>
      <translation>ein Eintrag ohne ID</translation>
    </message>
    <message>
      <source>and {0} more</source>
      <translation>und {0} weitere</translation>
    </message>
    <message>
      <source>another beat, less than a refractory period away, was preferred</source>
      <translation>ein anderer Schlag, weniger als eine Refraktärzeit entfernt, wurde vorgezogen</translation>
    </message>
    <message>
      <source>any</source>
      <translation>beliebig</translation>
    </message>
    <message>
      <source>any text</source>
      <translation>beliebiger Text</translation>
    </message>
    <message>
      <source>artefact</source>
      <translation>Artefakt</translation>
    </message>
    <message>
      <source>artefact marks have changed</source>
      <translation>Artefaktmarkierungen haben sich geändert</translation>
    </message>
    <message>
      <source>artefacts</source>
      <translation>Artefakte</translation>
    </message>
    <message>
      <source>at the edge of the search</source>
      <translation>am Rand des Suchbereichs</translation>
    </message>
    <message>
      <source>auto</source>
      <translation>auto</translation>
    </message>
    <message>
      <source>automatic</source>
      <translation>automatisch</translation>
    </message>
    <message>
      <source>baseline</source>
      <translation>Grundlinie</translation>
    </message>
    <message>
      <source>baseline jump</source>
      <translation>Grundliniensprung</translation>
    </message>
    <message>
      <source>bcg</source>
      <translation>BKG</translation>
    </message>
    <message>
      <source>beat</source>
      <translation>Schlag</translation>
    </message>
    <message>
      <source>beats</source>
      <translation>Schläge</translation>
    </message>
    <message>
      <source>beats or marks have been edited</source>
      <translation>Schläge oder Markierungen wurden bearbeitet</translation>
    </message>
    <message>
      <source>before</source>
      <translation>vorher</translation>
    </message>
    <message>
      <source>begun</source>
      <translation>begonnen</translation>
    </message>
    <message>
      <source>blind reading</source>
      <translation>verblindete Befundung</translation>
    </message>
    <message>
      <source>blocks of its only span</source>
      <translation>Blöcke des einzigen Abschnitts</translation>
    </message>
    <message>
      <source>both arms raised</source>
      <translation>beide Arme gehoben</translation>
    </message>
    <message>
      <source>breath</source>
      <translation>Atemzug</translation>
    </message>
    <message>
      <source>breath held, exhaled</source>
      <translation>Atem angehalten, ausgeatmet</translation>
    </message>
    <message>
      <source>breath held, inhaled</source>
      <translation>Atem angehalten, eingeatmet</translation>
    </message>
    <message>
      <source>breaths</source>
      <translation>Atemzüge</translation>
    </message>
    <message>
      <source>broken</source>
      <translation>defekt</translation>
    </message>
    <message>
      <source>bytes</source>
      <translation>Byte</translation>
    </message>
    <message>
      <source>bytes of events</source>
      <translation>Byte an Ereignissen</translation>
    </message>
    <message>
      <source>bytes of text</source>
      <translation>Byte Text</translation>
    </message>
    <message>
      <source>cannot be read</source>
      <translation>nicht lesbar</translation>
    </message>
    <message>
      <source>channel</source>
      <translation>Kanal</translation>
    </message>
    <message>
      <source>channels</source>
      <translation>Kanäle</translation>
    </message>
    <message>
      <source>channels and tracks</source>
      <translation>Kanäle und Spuren</translation>
    </message>
    <message>
      <source>classifier</source>
      <translation>Klassifikator</translation>
    </message>
    <message>
      <source>clipping</source>
      <translation>Übersteuerung</translation>
    </message>
    <message>
      <source>columns</source>
      <translation>Spalten</translation>
    </message>
    <message>
      <source>counting</source>
      <translation>Zählen</translation>
    </message>
    <message>
      <source>covariance</source>
      <translation>Kovarianz</translation>
    </message>
    <message>
      <source>datastart, dataend and samplerate do not fit its data.</source>
      <translation>datastart, dataend und samplerate passen nicht zu den Daten.</translation>
    </message>
    <message>
      <source>delete {0}</source>
      <translation>{0} löschen</translation>
    </message>
    <message>
      <source>deleted</source>
      <translation>gelöscht</translation>
    </message>
    <message>
      <source>derivative</source>
      <translation>Ableitung</translation>
    </message>
    <message>
      <source>detectors</source>
      <translation>Detektoren</translation>
    </message>
    <message>
      <source>down</source>
      <translation>abwärts</translation>
    </message>
    <message>
      <source>dst</source>
      <translation>DST</translation>
    </message>
    <message>
      <source>ecg</source>
      <translation>EKG</translation>
    </message>
    <message>
      <source>end</source>
      <translation>Ende</translation>
    </message>
    <message>
      <source>entries</source>
      <translation>Einträge</translation>
    </message>
    <message>
      <source>entropy</source>
      <translation>Entropie</translation>
    </message>
    <message>
      <source>events</source>
      <translation>Ereignisse</translation>
    </message>
    <message>
      <source>example</source>
      <translation>Beispiel</translation>
    </message>
    <message>
      <source>exploratory, on {0} features; only the score in unseen subjects says how well it works</source>
      <translation>explorativ, mit {0} Merkmalen; nur das Ergebnis bei unbekannten Personen sagt, wie gut er ist</translation>
    </message>
    <message>
      <source>fail</source>
      <translation>verfehlt</translation>
    </message>
    <message>
      <source>false in {0}</source>
      <translation>falsch in {0}</translation>
    </message>
    <message>
      <source>fewer than 10 runs of 3 normal intervals</source>
      <translation>weniger als 10 Folgen von 3 normalen Intervallen</translation>
    </message>
    <message>
      <source>fewer than 2 complete minutes</source>
      <translation>weniger als 2 vollständige Minuten</translation>
    </message>
    <message>
      <source>fewer than 2 differences between successive normal intervals</source>
      <translation>weniger als 2 Differenzen aufeinanderfolgender normaler Intervalle</translation>
    </message>
    <message>
      <source>fewer than 2 normal intervals</source>
      <translation>weniger als 2 normale Intervalle</translation>
    </message>
    <message>
      <source>fewer than 20 usable beats</source>
      <translation>weniger als 20 brauchbare Schläge</translation>
    </message>
    <message>
      <source>fewer than 5 points of the return map lie within 20 %</source>
      <translation>weniger als 5 Punkte der Return-Map liegen innerhalb von 20 %</translation>
    </message>
    <message>
      <source>fewer than {0} intervals without a long hole</source>
      <translation>weniger als {0} Intervalle ohne lange Lücke</translation>
    </message>
    <message>
      <source>files</source>
      <translation>Dateien</translation>
    </message>
    <message>
      <source>filtered</source>
      <translation>gefiltert</translation>
    </message>
    <message>
      <source>finished</source>
      <translation>abgeschlossen</translation>
    </message>
    <message>
      <source>flat line</source>
      <translation>Nulllinie</translation>
    </message>
    <message>
      <source>foreign sound</source>
      <translation>Fremdgeräusch</translation>
    </message>
    <message>
      <source>format version</source>
      <translation>Formatversion</translation>
    </message>
    <message>
      <source>free breathing</source>
      <translation>freie Atmung</translation>
    </message>
    <message>
      <source>from the files</source>
      <translation>aus den Dateien</translation>
    </message>
    <message>
      <source>from {0}</source>
      <translation>ab {0}</translation>
    </message>
    <message>
      <source>from {0} s on</source>
      <translation>ab {0} s</translation>
    </message>
    <message>
      <source>from {0} s to {1} s</source>
      <translation>von {0} s bis {1} s</translation>
    </message>
    <message>
      <source>gap or clipping</source>
      <translation>Lücke oder Übersteuerung</translation>
    </message>
    <message>
      <source>gaussian</source>
      <translation>Gauß</translation>
    </message>
    <message>
      <source>has manual edits</source>
      <translation>wurde von Hand bearbeitet</translation>
    </message>
    <message>
      <source>height</source>
      <translation>Größe</translation>
    </message>
    <message>
      <source>hollow: suggested</source>
      <translation>hohl: Vorschlag</translation>
    </message>
    <message>
      <source>human</source>
      <translation>Mensch</translation>
    </message>
    <message>
      <source>impossible ratio</source>
      <translation>unmögliches Verhältnis</translation>
    </message>
    <message>
      <source>in every phase</source>
      <translation>in jeder Phase</translation>
    </message>
    <message>
      <source>included</source>
      <translation>einbezogen</translation>
    </message>
    <message>
      <source>intervals</source>
      <translation>Intervalle</translation>
    </message>
    <message>
      <source>inverted</source>
      <translation>invertiert</translation>
    </message>
    <message>
      <source>irregular rhythm</source>
      <translation>unregelmäßiger Rhythmus</translation>
    </message>
    <message>
      <source>it gave no answer for {0} s</source>
      <translation>es hat {0} s lang nicht geantwortet</translation>
    </message>
    <message>
      <source>it gave no result</source>
      <translation>es lieferte kein Ergebnis</translation>
    </message>
    <message>
      <source>it is read-only</source>
      <translation>das Ziel ist schreibgeschützt</translation>
    </message>
    <message>
      <source>it is read-only, or another program holds a file open</source>
      <translation>das Ziel ist schreibgeschützt, oder ein anderes Programm hält eine Datei offen</translation>
    </message>
    <message>
      <source>it makes no triggers, so there is nothing to score.</source>
      <translation>es erzeugt keine Trigger, also gibt es nichts zu bewerten.</translation>
    </message>
    <message>
      <source>it needs two classes and positive scales</source>
      <translation>es braucht zwei Klassen und positive Skalen</translation>
    </message>
    <message>
      <source>it returned {0}, not Beats, Spans, Series, Table or Channel.</source>
      <translation>es lieferte {0} statt Beats, Spans, Series, Table oder Channel.</translation>
    </message>
    <message>
      <source>its process crashed with status {0}</source>
      <translation>sein Prozess ist mit Status {0} abgestürzt</translation>
    </message>
    <message>
      <source>jumps</source>
      <translation>Sprünge</translation>
    </message>
    <message>
      <source>labelled otherwise in {0}</source>
      <translation>anderes Label in {0}</translation>
    </message>
    <message>
      <source>lasts {0}</source>
      <translation>Dauer {0}</translation>
    </message>
    <message>
      <source>left arm raised</source>
      <translation>linker Arm gehoben</translation>
    </message>
    <message>
      <source>left out</source>
      <translation>ausgelassen</translation>
    </message>
    <message>
      <source>less than 20 s without a long hole</source>
      <translation>weniger als 20 s ohne lange Lücke</translation>
    </message>
    <message>
      <source>less than 27 s without a long hole</source>
      <translation>weniger als 27 s ohne lange Lücke</translation>
    </message>
    <message>
      <source>line 1: XML entities are refused, since they can read other files.</source>
      <translation>Zeile 1: XML-Entitäten werden abgelehnt, da sie andere Dateien lesen können.</translation>
    </message>
    <message>
      <source>line {0}</source>
      <translation>Zeile {0}</translation>
    </message>
    <message>
      <source>line {0} has no end.</source>
      <translation>Zeile {0} hat kein Ende.</translation>
    </message>
    <message>
      <source>line {0}: &lt;{1}&gt; is not &lt;unisens&gt;.</source>
      <translation>Zeile {0}: &lt;{1}&gt; ist nicht &lt;unisens&gt;.</translation>
    </message>
    <message>
      <source>line {0}: &lt;{1}&gt; stands where &lt;{2}&gt; is expected.</source>
      <translation>Zeile {0}: &lt;{1}&gt; steht, wo &lt;{2}&gt; erwartet wird.</translation>
    </message>
    <message>
      <source>line {0}: XML entities are refused, since they can read other files.</source>
      <translation>Zeile {0}: XML-Entitäten werden abgelehnt, da sie andere Dateien lesen können.</translation>
    </message>
    <message>
      <source>line {0}: it is no valid JSON.</source>
      <translation>Zeile {0}: Das ist kein gültiges JSON.</translation>
    </message>
    <message>
      <source>line {0}: its key is not in the first column. Use the original file.</source>
      <translation>Zeile {0}: Ihr Schlüssel steht nicht in der ersten Spalte. Verwenden Sie die Originaldatei.</translation>
    </message>
    <message>
      <source>line {0}: the XML is broken ({1}).</source>
      <translation>Zeile {0}: Das XML ist fehlerhaft ({1}).</translation>
    </message>
    <message>
      <source>line {0}: the end is no time after the start.</source>
      <translation>Zeile {0}: Das Ende ist keine Zeit nach dem Anfang.</translation>
    </message>
    <message>
      <source>line {0}: the interval between samples cannot be read. Give the rate.</source>
      <translation>Zeile {0}: Das Abtastintervall ist nicht lesbar. Geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>line {0}: the times step by {1}, which may be seconds, milliseconds or samples. Give the rate, or head the column 'time [s]' or 'time [ms]'.</source>
      <translation>Zeile {0}: Die Zeiten steigen um {1}; das können Sekunden, Millisekunden oder Abtastwerte sein. Geben Sie die Rate an, oder nennen Sie die Spalte „time [s]“ oder „time [ms]“.</translation>
    </message>
    <message>
      <source>line {0}: {1}</source>
      <translation>Zeile {0}: {1}</translation>
    </message>
    <message>
      <source>line {0}: {1} is no interval among the others. Save the file in one unit, and without grouping.</source>
      <translation>Zeile {0}: {1} passt nicht zu den anderen Intervallen. Speichern Sie die Datei in einer Einheit und ohne Tausenderzeichen.</translation>
    </message>
    <message>
      <source>line {0}: {1} is no line of a WFDB header.</source>
      <translation>Zeile {0}: {1} ist keine Zeile eines WFDB-Headers.</translation>
    </message>
    <message>
      <source>line {0}: {1} is not a whole sample number.</source>
      <translation>Zeile {0}: {1} ist keine ganzzahlige Abtastnummer.</translation>
    </message>
    <message>
      <source>line {0}: {1} may be one number or two. Add a heading row.</source>
      <translation>Zeile {0}: {1} kann eine Zahl sein oder zwei. Fügen Sie eine Kopfzeile hinzu.</translation>
    </message>
    <message>
      <source>line {0}: {1} may count samples, seconds or milliseconds. Give the rate: that of the samples, 1 for seconds, or 1000 for milliseconds.</source>
      <translation>Zeile {0}: {1} kann Abtastwerte, Sekunden oder Millisekunden zählen. Geben Sie die Rate an: die der Abtastwerte, 1 für Sekunden oder 1000 für Millisekunden.</translation>
    </message>
    <message>
      <source>line {0}: {1}.</source>
      <translation>Zeile {0}: {1}.</translation>
    </message>
    <message>
      <source>lms</source>
      <translation>LMS</translation>
    </message>
    <message>
      <source>locked</source>
      <translation>Skala fest</translation>
    </message>
    <message>
      <source>manoeuvres</source>
      <translation>Manöver</translation>
    </message>
    <message>
      <source>marked as artefact</source>
      <translation>als Artefakt markiert</translation>
    </message>
    <message>
      <source>marked phases</source>
      <translation>markierte Phasen</translation>
    </message>
    <message>
      <source>marker</source>
      <translation>Marker</translation>
    </message>
    <message>
      <source>markers</source>
      <translation>Marker</translation>
    </message>
    <message>
      <source>maxima</source>
      <translation>Maxima</translation>
    </message>
    <message>
      <source>mean</source>
      <translation>Mittel</translation>
    </message>
    <message>
      <source>milliseconds</source>
      <translation>Millisekunden</translation>
    </message>
    <message>
      <source>min-max</source>
      <translation>Min-Max</translation>
    </message>
    <message>
      <source>minima</source>
      <translation>Minima</translation>
    </message>
    <message>
      <source>missed in {0}</source>
      <translation>verpasst in {0}</translation>
    </message>
    <message>
      <source>missing</source>
      <translation>fehlt</translation>
    </message>
    <message>
      <source>motion</source>
      <translation>Bewegung</translation>
    </message>
    <message>
      <source>move {0}</source>
      <translation>{0} verschieben</translation>
    </message>
    <message>
      <source>neighbours</source>
      <translation>Nachbarn</translation>
    </message>
    <message>
      <source>no</source>
      <translation>nein</translation>
    </message>
    <message>
      <source>no 2 s in which all inputs are whole and changing</source>
      <translation>keine 2 s, in denen alle Eingänge lückenlos und veränderlich sind</translation>
    </message>
    <message>
      <source>no beats yet</source>
      <translation>noch keine Schläge</translation>
    </message>
    <message>
      <source>no input</source>
      <translation>keinen Eingang</translation>
    </message>
    <message>
      <source>no intervals outside artefacts and gaps</source>
      <translation>keine Intervalle außerhalb von Artefakten und Lücken</translation>
    </message>
    <message>
      <source>no peak stands out</source>
      <translation>keine Spitze hebt sich ab</translation>
    </message>
    <message>
      <source>no preceding interval can be trusted</source>
      <translation>kein vorangehendes Intervall ist verlässlich</translation>
    </message>
    <message>
      <source>no pulse</source>
      <translation>kein Puls</translation>
    </message>
    <message>
      <source>no rhythm stands out</source>
      <translation>kein Rhythmus hebt sich ab</translation>
    </message>
    <message>
      <source>no signal</source>
      <translation>kein Signal</translation>
    </message>
    <message>
      <source>no subject has a value in both phases</source>
      <translation>keine Person hat in beiden Phasen einen Wert</translation>
    </message>
    <message>
      <source>no test: one subject's stretches are not independent</source>
      <translation>kein Test: Die Abschnitte einer Person sind nicht unabhängig</translation>
    </message>
    <message>
      <source>no test: the phases are equal in every subject</source>
      <translation>kein Test: Die Phasen sind bei jeder Person gleich</translation>
    </message>
    <message>
      <source>no track {0}</source>
      <translation>keine Spur {0}</translation>
    </message>
    <message>
      <source>no two runs of 3 intervals match</source>
      <translation>keine zwei Folgen von 3 Intervallen stimmen überein</translation>
    </message>
    <message>
      <source>no usable beat shows in both sensors</source>
      <translation>kein brauchbarer Schlag ist in beiden Sensoren zu sehen</translation>
    </message>
    <message>
      <source>no usable {0} waves (absent, ectopic, too close to the next beat, or in an artefact or gap)</source>
      <translation>keine brauchbaren {0}-Wellen (fehlend, ektop, zu nah am nächsten Schlag oder in einem Artefakt oder einer Lücke)</translation>
    </message>
    <message>
      <source>no value</source>
      <translation>kein Wert</translation>
    </message>
    <message>
      <source>no variability</source>
      <translation>keine Variabilität</translation>
    </message>
    <message>
      <source>no variation among the template's beats</source>
      <translation>keine Streuung unter den Schlägen der Vorlage</translation>
    </message>
    <message>
      <source>no window has a ratio</source>
      <translation>kein Fenster hat ein Verhältnis</translation>
    </message>
    <message>
      <source>no {0} template, as the reference has fewer than {1} usable {2} waves</source>
      <translation>keine {0}-Vorlage, da die Referenz weniger als {1} brauchbare {2}-Wellen hat</translation>
    </message>
    <message>
      <source>noise</source>
      <translation>Rauschen</translation>
    </message>
    <message>
      <source>none</source>
      <translation>keine</translation>
    </message>
    <message>
      <source>none was given</source>
      <translation>es wurde keine angegeben</translation>
    </message>
    <message>
      <source>normalisation</source>
      <translation>Normierung</translation>
    </message>
    <message>
      <source>not begun</source>
      <translation>nicht begonnen</translation>
    </message>
    <message>
      <source>not calibrated in mV</source>
      <translation>nicht in mV kalibriert</translation>
    </message>
    <message>
      <source>not cross-validated: that takes {0} subjects in each phase, and one has {1}; the training score is no accuracy</source>
      <translation>nicht kreuzvalidiert: Dazu braucht jede Phase {0} Personen, und eine hat {1}; das Trainingsergebnis ist keine Trefferquote</translation>
    </message>
    <message>
      <source>not filtered</source>
      <translation>ungefiltert</translation>
    </message>
    <message>
      <source>not stated</source>
      <translation>nicht angegeben</translation>
    </message>
    <message>
      <source>offset</source>
      <translation>Offset</translation>
    </message>
    <message>
      <source>offset SD ≤ {0} ms</source>
      <translation>Versatz SD ≤ {0} ms</translation>
    </message>
    <message>
      <source>offset ≤ {0} ms</source>
      <translation>Versatz ≤ {0} ms</translation>
    </message>
    <message>
      <source>one</source>
      <translation>einen</translation>
    </message>
    <message>
      <source>one of {0}</source>
      <translation>eines von {0}</translation>
    </message>
    <message>
      <source>only one beat</source>
      <translation>nur ein Schlag</translation>
    </message>
    <message>
      <source>other</source>
      <translation>Sonstiges</translation>
    </message>
    <message>
      <source>overall</source>
      <translation>insgesamt</translation>
    </message>
    <message>
      <source>p (Holm)</source>
      <translation>p (Holm)</translation>
    </message>
    <message>
      <source>p (Holm) if independent</source>
      <translation>p (Holm) bei Unabhängigkeit</translation>
    </message>
    <message>
      <source>p if independent</source>
      <translation>p bei Unabhängigkeit</translation>
    </message>
    <message>
      <source>pNN20 (%)</source>
      <translation>pNN20 (%)</translation>
    </message>
    <message>
      <source>pNN50 (%)</source>
      <translation>pNN50 (%)</translation>
    </message>
    <message>
      <source>pass</source>
      <translation>erfüllt</translation>
    </message>
    <message>
      <source>pcg</source>
      <translation>PKG</translation>
    </message>
    <message>
      <source>phase</source>
      <translation>Phase</translation>
    </message>
    <message>
      <source>phases</source>
      <translation>Phasen</translation>
    </message>
    <message>
      <source>pooled</source>
      <translation>gepoolt</translation>
    </message>
    <message>
      <source>possible atrial fibrillation or flutter, no diagnosis</source>
      <translation>mögliches Vorhofflimmern oder -flattern, keine Diagnose</translation>
    </message>
    <message>
      <source>ppg</source>
      <translation>PPG</translation>
    </message>
    <message>
      <source>proposal</source>
      <translation>Vorschlag</translation>
    </message>
    <message>
      <source>proposals</source>
      <translation>Vorschläge</translation>
    </message>
    <message>
      <source>published</source>
      <translation>publiziert</translation>
    </message>
    <message>
      <source>pulse and motion not separated</source>
      <translation>Puls und Bewegung nicht getrennt</translation>
    </message>
    <message>
      <source>radar</source>
      <translation>Radar</translation>
    </message>
    <message>
      <source>rat</source>
      <translation>Ratte</translation>
    </message>
    <message>
      <source>reference</source>
      <translation>Referenz</translation>
    </message>
    <message>
      <source>relative</source>
      <translation>relativ</translation>
    </message>
    <message>
      <source>rest</source>
      <translation>Ruhe</translation>
    </message>
    <message>
      <source>right arm raised</source>
      <translation>rechter Arm gehoben</translation>
    </message>
    <message>
      <source>rls</source>
      <translation>RLS</translation>
    </message>
    <message>
      <source>rms</source>
      <translation>RMS</translation>
    </message>
    <message>
      <source>rows of {0} are missing or out of order</source>
      <translation>Zeilen von {0} fehlen oder sind vertauscht</translation>
    </message>
    <message>
      <source>rrHRV (%)</source>
      <translation>rrHRV (%)</translation>
    </message>
    <message>
      <source>rrHRV IQR (%)</source>
      <translation>rrHRV, IQR (%)</translation>
    </message>
    <message>
      <source>rrHRV before cleaning, which is low at grade g if the rhythm repeats every g beats.</source>
      <translation>rrHRV vor der Bereinigung; sie ist beim Grad g niedrig, wenn sich der Rhythmus alle g Schläge wiederholt.</translation>
    </message>
    <message>
      <source>rrHRV by grade</source>
      <translation>rrHRV nach Grad</translation>
    </message>
    <message>
      <source>rrHRV grade 1 (%)</source>
      <translation>rrHRV, Grad 1 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 10 (%)</source>
      <translation>rrHRV, Grad 10 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 2 (%)</source>
      <translation>rrHRV, Grad 2 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 3 (%)</source>
      <translation>rrHRV, Grad 3 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 4 (%)</source>
      <translation>rrHRV, Grad 4 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 5 (%)</source>
      <translation>rrHRV, Grad 5 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 6 (%)</source>
      <translation>rrHRV, Grad 6 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 7 (%)</source>
      <translation>rrHRV, Grad 7 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 8 (%)</source>
      <translation>rrHRV, Grad 8 (%)</translation>
    </message>
    <message>
      <source>rrHRV grade 9 (%)</source>
      <translation>rrHRV, Grad 9 (%)</translation>
    </message>
    <message>
      <source>rrHRV: grade 1 over higher grades</source>
      <translation>rrHRV: Grad 1 zu höheren Graden</translation>
    </message>
    <message>
      <source>rsa</source>
      <translation>RSA</translation>
    </message>
    <message>
      <source>rsa-ar</source>
      <translation>RSA-AR</translation>
    </message>
    <message>
      <source>rscd</source>
      <translation>RSCD</translation>
    </message>
    <message>
      <source>samples at {0} Hz</source>
      <translation>Abtastwerte bei {0} Hz</translation>
    </message>
    <message>
      <source>samples of gaps</source>
      <translation>Abtastwerte in Lücken</translation>
    </message>
    <message>
      <source>scale</source>
      <translation>Skala</translation>
    </message>
    <message>
      <source>seconds</source>
      <translation>Sekunden</translation>
    </message>
    <message>
      <source>sigmoid</source>
      <translation>Sigmoid</translation>
    </message>
    <message>
      <source>signal</source>
      <translation>Signal</translation>
    </message>
    <message>
      <source>slope</source>
      <translation>Steigung</translation>
    </message>
    <message>
      <source>span</source>
      <translation>Abschnitt</translation>
    </message>
    <message>
      <source>spans</source>
      <translation>Abschnitte</translation>
    </message>
    <message>
      <source>spectral</source>
      <translation>spektral</translation>
    </message>
    <message>
      <source>spike</source>
      <translation>Spike</translation>
    </message>
    <message>
      <source>standard, ±150 ms, without marked ventricular flutter</source>
      <translation>Standard, ±150 ms, ohne markiertes Kammerflattern</translation>
    </message>
    <message>
      <source>start</source>
      <translation>Anfang</translation>
    </message>
    <message>
      <source>stretches of one subject are not independent, so p is too small and only descriptive</source>
      <translation>Abschnitte einer Person sind nicht unabhängig, daher ist p zu klein und nur beschreibend</translation>
    </message>
    <message>
      <source>subjects</source>
      <translation>Personen</translation>
    </message>
    <message>
      <source>sudden jump</source>
      <translation>plötzlicher Sprung</translation>
    </message>
    <message>
      <source>table</source>
      <translation>Tabelle</translation>
    </message>
    <message>
      <source>taken as {0}</source>
      <translation>erkannt als {0}</translation>
    </message>
    <message>
      <source>template</source>
      <translation>Vorlage</translation>
    </message>
    <message>
      <source>that was too little evidence</source>
      <translation>das war zu wenig Evidenz</translation>
    </message>
    <message>
      <source>that was too little for a beat that does not fit the rhythm</source>
      <translation>das war zu wenig für einen Schlag, der nicht in den Rhythmus passt</translation>
    </message>
    <message>
      <source>the band is too narrow for this window and heart rate</source>
      <translation>das Band ist für dieses Fenster und diese Herzfrequenz zu schmal</translation>
    </message>
    <message>
      <source>the beat was dropped, as it came too soon after the last</source>
      <translation>der Schlag wurde verworfen, weil er zu früh auf den letzten folgte</translation>
    </message>
    <message>
      <source>the beats do not vary</source>
      <translation>die Schläge variieren nicht</translation>
    </message>
    <message>
      <source>the covariance of {0} is impossible</source>
      <translation>die Kovarianz von {0} ist unmöglich</translation>
    </message>
    <message>
      <source>the disk is full</source>
      <translation>der Datenträger ist voll</translation>
    </message>
    <message>
      <source>the disk quota is used up</source>
      <translation>das Speicherkontingent ist aufgebraucht</translation>
    </message>
    <message>
      <source>the drive is read-only</source>
      <translation>das Laufwerk ist schreibgeschützt</translation>
    </message>
    <message>
      <source>the evidence was weak, and the rhythm decided for the beat</source>
      <translation>die Evidenz war schwach, und der Rhythmus entschied für den Schlag</translation>
    </message>
    <message>
      <source>the folder does not exist</source>
      <translation>den Ordner gibt es nicht</translation>
    </message>
    <message>
      <source>the path is too long</source>
      <translation>der Pfad ist zu lang</translation>
    </message>
    <message>
      <source>the peak lies at the band's edge</source>
      <translation>die Spitze liegt am Rand des Bandes</translation>
    </message>
    <message>
      <source>the pulse starts at {0} {1}</source>
      <translation>die Eichzacke beginnt bei {0} {1}</translation>
    </message>
    <message>
      <source>the row {0} is missing</source>
      <translation>die Zeile {0} fehlt</translation>
    </message>
    <message>
      <source>the score {0} does not exceed the limit {1}</source>
      <translation>die Punktzahl {0} übersteigt die Grenze {1} nicht</translation>
    </message>
    <message>
      <source>the score {0} exceeds the limit {1}</source>
      <translation>die Punktzahl {0} übersteigt die Grenze {1}</translation>
    </message>
    <message>
      <source>the score {0} is below the limit {1}</source>
      <translation>die Punktzahl {0} liegt unter der Grenze {1}</translation>
    </message>
    <message>
      <source>the score {0} reaches the limit {1}</source>
      <translation>die Punktzahl {0} erreicht die Grenze {1}</translation>
    </message>
    <message>
      <source>the signal</source>
      <translation>Signal ohne Namen</translation>
    </message>
    <message>
      <source>the spectrum has no peak in the band</source>
      <translation>das Spektrum hat in diesem Band keine Spitze</translation>
    </message>
    <message>
      <source>the three curves disagree</source>
      <translation>die drei Kurven widersprechen sich</translation>
    </message>
    <message>
      <source>the track</source>
      <translation>die Spur</translation>
    </message>
    <message>
      <source>the wave does not fall to half its height within the window</source>
      <translation>die Welle fällt im Fenster nicht auf die halbe Höhe</translation>
    </message>
    <message>
      <source>the whole protocol</source>
      <translation>das ganze Protokoll</translation>
    </message>
    <message>
      <source>the window holds another event</source>
      <translation>das Fenster enthält ein weiteres Ereignis</translation>
    </message>
    <message>
      <source>the window is flat</source>
      <translation>das Fenster ist flach</translation>
    </message>
    <message>
      <source>the window leaves the recording</source>
      <translation>das Fenster reicht über die Aufnahme hinaus</translation>
    </message>
    <message>
      <source>there was no other sensor to contradict</source>
      <translation>kein anderer Sensor konnte widersprechen</translation>
    </message>
    <message>
      <source>time number {0}</source>
      <translation>Zeitwert Nr. {0}</translation>
    </message>
    <message>
      <source>time-domain</source>
      <translation>Zeitbereich</translation>
    </message>
    <message>
      <source>too large for {0} mm/mV</source>
      <translation>zu groß für {0} mm/mV</translation>
    </message>
    <message>
      <source>too late to match</source>
      <translation>zu spät für die Zuordnung</translation>
    </message>
    <message>
      <source>too little movement beside a usable signal</source>
      <translation>zu wenig Bewegung bei brauchbarem Signal</translation>
    </message>
    <message>
      <source>too little spoke against a beat</source>
      <translation>zu wenig sprach gegen einen Schlag</translation>
    </message>
    <message>
      <source>track</source>
      <translation>Spur</translation>
    </message>
    <message>
      <source>track of spans</source>
      <translation>Spur mit Abschnitten</translation>
    </message>
    <message>
      <source>tracking</source>
      <translation>Verfolgen</translation>
    </message>
    <message>
      <source>tracks</source>
      <translation>Spuren</translation>
    </message>
    <message>
      <source>trigger track</source>
      <translation>Triggerspur</translation>
    </message>
    <message>
      <source>true or false</source>
      <translation>true oder false</translation>
    </message>
    <message>
      <source>two delays</source>
      <translation>zwei Verzögerungen</translation>
    </message>
    <message>
      <source>two pulses in a row</source>
      <translation>zwei Pulse in Folge</translation>
    </message>
    <message>
      <source>two-pass, offset range {0}</source>
      <translation>zweistufig, Versatzbereich {0}</translation>
    </message>
    <message>
      <source>typeLength and commentLength must be from 0 to {0}.</source>
      <translation>typeLength und commentLength müssen zwischen 0 und {0} liegen.</translation>
    </message>
    <message>
      <source>unclear which source is the pulse</source>
      <translation>unklar, welche Quelle der Puls ist</translation>
    </message>
    <message>
      <source>undefined</source>
      <translation>undefiniert</translation>
    </message>
    <message>
      <source>undefined in one of the phases</source>
      <translation>in einer der Phasen undefiniert</translation>
    </message>
    <message>
      <source>under 30 s of signal</source>
      <translation>unter 30 s Signal</translation>
    </message>
    <message>
      <source>under 80 % of the window is usable</source>
      <translation>unter 80 % des Fensters sind brauchbar</translation>
    </message>
    <message>
      <source>units</source>
      <translation>Einheiten</translation>
    </message>
    <message>
      <source>unknown</source>
      <translation>unbekannt</translation>
    </message>
    <message>
      <source>unnamed</source>
      <translation>unbenannt</translation>
    </message>
    <message>
      <source>up</source>
      <translation>aufwärts</translation>
    </message>
    <message>
      <source>up to {0}</source>
      <translation>bis {0}</translation>
    </message>
    <message>
      <source>was not made by a plugin</source>
      <translation>stammt nicht von einem Plugin</translation>
    </message>
    <message>
      <source>weight</source>
      <translation>Gewicht</translation>
    </message>
    <message>
      <source>weights cannot be {0}: it takes {1} positive numbers, one for each track.</source>
      <translation>Die Gewichte können nicht {0} sein: Nötig sind {1} positive Zahlen, eine je Spur.</translation>
    </message>
    <message>
      <source>whole</source>
      <translation>gesamt</translation>
    </message>
    <message>
      <source>whole breaths fill under half of the window</source>
      <translation>ganze Atemzüge füllen weniger als das halbe Fenster</translation>
    </message>
    <message>
      <source>window</source>
      <translation>Fenster</translation>
    </message>
    <message>
      <source>windows</source>
      <translation>Fenster</translation>
    </message>
    <message>
      <source>with {0} differing pairs p cannot fall below 0.05</source>
      <translation>bei {0} ungleichen Paaren kann p nicht unter 0,05 fallen</translation>
    </message>
    <message>
      <source>x, y and z are the first, second and third input.</source>
      <translation>x, y und z sind der erste, zweite und dritte Eingang.</translation>
    </message>
    <message>
      <source>yes</source>
      <translation>ja</translation>
    </message>
    <message>
      <source>z values and correlations: {0}</source>
      <translation>z-Werte und Korrelationen: {0}</translation>
    </message>
    <message>
      <source>z-score</source>
      <translation>z-Wert</translation>
    </message>
    <message>
      <source>{0} % of held-out windows are right. Expect less for another person or sensor position.</source>
      <translation>{0} % der zurückgehaltenen Fenster stimmen. Rechnen Sie bei einer anderen Person oder Sensorposition mit weniger.</translation>
    </message>
    <message>
      <source>{0} % of the intervals were removed, more than the limit of {1} %</source>
      <translation>{0} % der Intervalle wurden entfernt, mehr als die Grenze von {1} %</translation>
    </message>
    <message>
      <source>{0} % of the intervals were removed.</source>
      <translation>{0} % der Intervalle wurden entfernt.</translation>
    </message>
    <message>
      <source>{0} (Enter)</source>
      <translation>{0} (Eingabe)</translation>
    </message>
    <message>
      <source>{0} (from the file)</source>
      <translation>{0} (aus der Datei)</translation>
    </message>
    <message>
      <source>{0} (guessed)</source>
      <translation>{0} (vermutet)</translation>
    </message>
    <message>
      <source>{0} (in {1} of {2})</source>
      <translation>{0} (in {1} von {2})</translation>
    </message>
    <message>
      <source>{0} (only suggested)</source>
      <translation>{0} (nur vorgeschlagen)</translation>
    </message>
    <message>
      <source>{0} ({1}) shows no heartbeats. Choose from: {2}.</source>
      <translation>{0} ({1}) zeigt keine Herzschläge. Zur Wahl stehen: {2}.</translation>
    </message>
    <message>
      <source>{0} ({1}, line {2})</source>
      <translation>{0} ({1}, Zeile {2})</translation>
    </message>
    <message>
      <source>{0} It meets that in {1} of {2} recordings.</source>
      <translation>{0} Sie erfüllt das in {1} von {2} Aufnahmen.</translation>
    </message>
    <message>
      <source>{0} Recordings: {1}.</source>
      <translation>{0} Aufnahmen: {1}.</translation>
    </message>
    <message>
      <source>{0} Stop the run? What is done by now stays.</source>
      <translation>{0} Lauf beenden? Was bis jetzt fertig ist, bleibt erhalten.</translation>
    </message>
    <message>
      <source>{0} The nearest is at {1} s.</source>
      <translation>{0} Der nächste liegt bei {1} s.</translation>
    </message>
    <message>
      <source>{0} The rest is shown, but cannot be edited in place.</source>
      <translation>{0} Der Rest wird angezeigt, lässt sich aber nicht direkt bearbeiten.</translation>
    </message>
    <message>
      <source>{0} These are the reasons of the run that made it.</source>
      <translation>{0} Dies sind die Gründe des damaligen Laufs.</translation>
    </message>
    <message>
      <source>{0} agreed within {1} ms</source>
      <translation>{0} stimmten auf {1} ms überein</translation>
    </message>
    <message>
      <source>{0} alone spoke for a beat</source>
      <translation>{0} sprach allein für einen Schlag</translation>
    </message>
    <message>
      <source>{0} already exists.</source>
      <translation>{0} gibt es bereits.</translation>
    </message>
    <message>
      <source>{0} already exists. Choose a new folder; nothing is ever overwritten.</source>
      <translation>{0} gibt es bereits. Wählen Sie einen neuen Ordner; es wird nie etwas überschrieben.</translation>
    </message>
    <message>
      <source>{0} already has a {1} at {2}.</source>
      <translation>In {0} liegt bereits ein {1} bei {2}.</translation>
    </message>
    <message>
      <source>{0} and {1}</source>
      <translation>{0} und {1}</translation>
    </message>
    <message>
      <source>{0} and {1} more</source>
      <translation>{0} und {1} weitere</translation>
    </message>
    <message>
      <source>{0} at {1}</source>
      <translation>{0} bei {1}</translation>
    </message>
    <message>
      <source>{0} beats</source>
      <translation>{0} Schläge</translation>
    </message>
    <message>
      <source>{0} beats are selected, and this works on one.</source>
      <translation>{0} Schläge sind ausgewählt, dies geht aber nur mit einem.</translation>
    </message>
    <message>
      <source>{0} beats are selected, and {1} of them are out of view.</source>
      <translation>{0} Schläge sind gewählt, und {1} davon sind nicht zu sehen.</translation>
    </message>
    <message>
      <source>{0} beats are too many to list. Select a range of up to {1}.</source>
      <translation>{0} Schläge sind zu viele für die Liste. Wählen Sie einen Bereich mit höchstens {1}.</translation>
    </message>
    <message>
      <source>{0} begins only at {1} s, after {2} missed beats. To leave these out, score from there on.</source>
      <translation>{0} beginnt erst bei {1} s, nach {2} verpassten Schlägen. Um diese auszulassen, werten Sie ab dort aus.</translation>
    </message>
    <message>
      <source>{0} bpm</source>
      <translation>{0} /min</translation>
    </message>
    <message>
      <source>{0} calls every beat N.</source>
      <translation>{0} nennt jeden Schlag N.</translation>
    </message>
    <message>
      <source>{0} came after the output delay, and so gave the time</source>
      <translation>{0} kam nach der Ausgabeverzögerung und bestimmte daher die Zeit</translation>
    </message>
    <message>
      <source>{0} cannot be a kind: it must not hold ']'.</source>
      <translation>{0} ist als Art nicht möglich: „]“ darf nicht vorkommen.</translation>
    </message>
    <message>
      <source>{0} cannot be a label: it must not be empty, nor open or close a span.</source>
      <translation>{0} ist als Label nicht möglich: Es darf nicht leer sein und keinen Abschnitt öffnen oder schließen.</translation>
    </message>
    <message>
      <source>{0} cannot be imported. The extensions that can are: {1}.</source>
      <translation>{0} lässt sich nicht importieren. Mögliche Endungen: {1}.</translation>
    </message>
    <message>
      <source>{0} cannot be loaded: {1}</source>
      <translation>{0} lässt sich nicht laden: {1}</translation>
    </message>
    <message>
      <source>{0} cannot be loaded: {1}.</source>
      <translation>{0} lässt sich nicht laden: {1}.</translation>
    </message>
    <message>
      <source>{0} cannot be read as a table: {1}.</source>
      <translation>{0} lässt sich nicht als Tabelle lesen: {1}.</translation>
    </message>
    <message>
      <source>{0} cannot be read: {1}.</source>
      <translation>{0} lässt sich nicht lesen: {1}.</translation>
    </message>
    <message>
      <source>{0} cannot be {1}: it takes {2}.</source>
      <translation>{0} kann nicht {1} sein. Erlaubt ist {2}.</translation>
    </message>
    <message>
      <source>{0} cannot name a plugin. Use small letters, digits, '-' and '_'.</source>
      <translation>{0} ist als Name eines Plugins nicht möglich. Verwenden Sie Kleinbuchstaben, Ziffern, „-“ und „_“.</translation>
    </message>
    <message>
      <source>{0} cannot name an entry. Use letters A–Z, digits, '_', '-' and '.', as in {1}{2}.</source>
      <translation>{0} ist als Name eines Eintrags nicht möglich. Verwenden Sie die Buchstaben A–Z, Ziffern, „_“, „-“ und „.“, wie in {1}{2}.</translation>
    </message>
    <message>
      <source>{0} changed on disk after being read here. Nothing was written; keep both versions to save yours under another name.</source>
      <translation>{0} wurde nach dem Einlesen auf dem Datenträger geändert. Nichts wurde geschrieben; behalten Sie beide Fassungen, um Ihre unter anderem Namen zu speichern.</translation>
    </message>
    <message>
      <source>{0} changed while the dialog was open. Please try again.</source>
      <translation>{0} hat sich geändert, während der Dialog offen war. Bitte versuchen Sie es erneut.</translation>
    </message>
    <message>
      <source>{0} channels</source>
      <translation>{0} Kanäle</translation>
    </message>
    <message>
      <source>{0} cycles</source>
      <translation>{0} Zyklen</translation>
    </message>
    <message>
      <source>{0} did not stay blind: the other readings were shown before it was finished.</source>
      <translation>{0} blieb nicht verblindet: Die anderen Befundungen wurden vor dem Abschluss gezeigt.</translation>
    </message>
    <message>
      <source>{0} does not exist.</source>
      <translation>{0} gibt es nicht.</translation>
    </message>
    <message>
      <source>{0} does not say what its numbers count.</source>
      <translation>{0} gibt nicht an, was die Zahlen bedeuten.</translation>
    </message>
    <message>
      <source>{0} events</source>
      <translation>{0} Ereignisse</translation>
    </message>
    <message>
      <source>{0} failed: {1}{2}</source>
      <translation>{0} ist fehlgeschlagen: {1}{2}</translation>
    </message>
    <message>
      <source>{0} fields instead of {1}</source>
      <translation>{0} Felder statt {1}</translation>
    </message>
    <message>
      <source>{0} followed within the output delay</source>
      <translation>{0} folgte innerhalb der Ausgabeverzögerung</translation>
    </message>
    <message>
      <source>{0} gave no beat of its own here</source>
      <translation>{0} ergab hier keinen eigenen Schlag</translation>
    </message>
    <message>
      <source>{0} gave the beat</source>
      <translation>{0} ergab den Schlag</translation>
    </message>
    <message>
      <source>{0} gives no reasons.</source>
      <translation>{0} nennt keine Gründe.</translation>
    </message>
    <message>
      <source>{0} had a gap</source>
      <translation>{0} hatte eine Lücke</translation>
    </message>
    <message>
      <source>{0} had a trigger that was dropped when the channels were read together</source>
      <translation>{0} hatte einen Trigger, der beim gemeinsamen Lesen der Kanäle verworfen wurde</translation>
    </message>
    <message>
      <source>{0} had a trigger that was not credible</source>
      <translation>{0} hatte einen unglaubwürdigen Trigger</translation>
    </message>
    <message>
      <source>{0} had another trigger nearer the middle of its window of expectation</source>
      <translation>{0} hatte einen anderen Trigger näher an der Mitte des Erwartungsfensters</translation>
    </message>
    <message>
      <source>{0} had gaps</source>
      <translation>{0} hatten Lücken</translation>
    </message>
    <message>
      <source>{0} had no trigger</source>
      <translation>{0} hatte keinen Trigger</translation>
    </message>
    <message>
      <source>{0} had no trigger in its window (±{1} ms)</source>
      <translation>{0} hatte keinen Trigger in seinem Fenster (±{1} ms)</translation>
    </message>
    <message>
      <source>{0} had no trigger in its window of expectation (±{1} ms)</source>
      <translation>{0} hatte keinen Trigger im Erwartungsfenster (±{1} ms)</translation>
    </message>
    <message>
      <source>{0} had no triggers</source>
      <translation>{0} hatten keine Trigger</translation>
    </message>
    <message>
      <source>{0} had triggers that were dropped when the channels were read together</source>
      <translation>{0} hatten Trigger, die beim gemeinsamen Lesen der Kanäle verworfen wurden</translation>
    </message>
    <message>
      <source>{0} had triggers that were not credible</source>
      <translation>{0} hatten unglaubwürdige Trigger</translation>
    </message>
    <message>
      <source>{0} had triggers too close together in its window of expectation (±{1} ms)</source>
      <translation>{0} hatte zu dicht liegende Trigger im Erwartungsfenster (±{1} ms)</translation>
    </message>
    <message>
      <source>{0} has a beat here, but this track has none</source>
      <translation>{0} hat hier einen Schlag, diese Spur aber nicht</translation>
    </message>
    <message>
      <source>{0} has a breath here, but this track has none</source>
      <translation>{0} hat hier einen Atemzug, diese Spur aber nicht</translation>
    </message>
    <message>
      <source>{0} has a value in every {1} rows, so its rate is {2} Hz.</source>
      <translation>{0} hat alle {1} Zeilen einen Wert, daher ist seine Rate {2} Hz.</translation>
    </message>
    <message>
      <source>{0} has an event{1} that pairs with no other. Delete that one first.</source>
      <translation>{0} hat ein Ereignis{1} ohne Gegenstück. Löschen Sie dieses zuerst.</translation>
    </message>
    <message>
      <source>{0} has been closed.</source>
      <translation>{0} wurde geschlossen.</translation>
    </message>
    <message>
      <source>{0} has been cut short since it was opened.</source>
      <translation>{0} wurde seit dem Öffnen abgeschnitten.</translation>
    </message>
    <message>
      <source>{0} has changed</source>
      <translation>{0} hat sich geändert</translation>
    </message>
    <message>
      <source>{0} has changed since this fix was proposed.</source>
      <translation>{0} wurde geändert, seit diese Korrektur vorgeschlagen wurde.</translation>
    </message>
    <message>
      <source>{0} has changed since; the recovered edits are in {1}.</source>
      <translation>{0} hat sich seither geändert; die wiederhergestellten Änderungen stehen in {1}.</translation>
    </message>
    <message>
      <source>{0} has counted as failed since the start phase</source>
      <translation>{0} gilt seit der Startphase als ausgefallen</translation>
    </message>
    <message>
      <source>{0} has format {1}, and needs a newer Beatmark.</source>
      <translation>{0} hat das Format {1} und braucht ein neueres Beatmark.</translation>
    </message>
    <message>
      <source>{0} has format {1}, and this Beatmark reads format {2}.</source>
      <translation>{0} hat das Format {1}, dieses Beatmark liest aber das Format {2}.</translation>
    </message>
    <message>
      <source>{0} has labels that are only suggested, and that nobody has confirmed: {1}.</source>
      <translation>{0} hat Labels, die nur vorgeschlagen sind und die niemand bestätigt hat: {1}.</translation>
    </message>
    <message>
      <source>{0} has no annotations for a while at {1} s. Check that the later beats lie on the signal.</source>
      <translation>{0} hat bei {1} s eine Zeit lang keine Annotationen. Prüfen Sie, ob die späteren Schläge auf dem Signal liegen.</translation>
    </message>
    <message>
      <source>{0} has no beat here</source>
      <translation>{0} hat hier keinen Schlag</translation>
    </message>
    <message>
      <source>{0} has no beat in the time that is scored.</source>
      <translation>{0} hat in der bewerteten Zeit keinen Schlag.</translation>
    </message>
    <message>
      <source>{0} has no breath here</source>
      <translation>{0} hat hier keinen Atemzug</translation>
    </message>
    <message>
      <source>{0} has no calibration, so its values are the device's counts.</source>
      <translation>{0} ist nicht kalibriert; die Werte sind die Rohwerte des Geräts.</translation>
    </message>
    <message>
      <source>{0} has no channel {1}.</source>
      <translation>{0} hat keinen Kanal {1}.</translation>
    </message>
    <message>
      <source>{0} has no channel {1}. Choose from: {2}.</source>
      <translation>{0} hat keinen Kanal {1}. Zur Wahl stehen: {2}.</translation>
    </message>
    <message>
      <source>{0} has no extension that says how to export. Use: {1}.</source>
      <translation>{0} hat keine Endung, die das Exportformat angibt. Möglich sind: {1}.</translation>
    </message>
    <message>
      <source>{0} has no labels of its own, so labels are not scored.</source>
      <translation>{0} hat keine eigenen Labels, daher werden Labels nicht bewertet.</translation>
    </message>
    <message>
      <source>{0} has no other track of {1} to compare.</source>
      <translation>{0} hat zum Vergleich keine weitere Spur, die {1} enthält.</translation>
    </message>
    <message>
      <source>{0} has no parameter {1}. {2}</source>
      <translation>{0} hat keinen Parameter {1}. {2}</translation>
    </message>
    <message>
      <source>{0} has no steady level far above its pulse, so it is a filtered or rescaled pleth wave. {1}</source>
      <translation>{0} hat keinen Gleichanteil weit über dem Puls, ist also eine gefilterte oder umskalierte Pleth-Kurve. {1}</translation>
    </message>
    <message>
      <source>{0} has no track {1}.</source>
      <translation>{0} hat keine Spur {1}.</translation>
    </message>
    <message>
      <source>{0} has no use for {1}. It takes, in this order: {2}.</source>
      <translation>{0} kann {1} nicht verwenden. Es nimmt, in dieser Reihenfolge: {2}.</translation>
    </message>
    <message>
      <source>{0} has no {1} at {2} s.</source>
      <translation>In {0} liegt kein {1} bei {2} s.</translation>
    </message>
    <message>
      <source>{0} has no {1} {2}. {3}</source>
      <translation>In {0} fehlt {1} {2}. {3}</translation>
    </message>
    <message>
      <source>{0} has too few usable beats for a respiration curve.</source>
      <translation>{0} hat zu wenige brauchbare Schläge für eine Atemkurve.</translation>
    </message>
    <message>
      <source>{0} has unsaved edits ({1}). Save them?</source>
      <translation>{0} hat ungespeicherte Änderungen ({1}). Speichern?</translation>
    </message>
    <message>
      <source>{0} has values in few rows, so it becomes a series and no channel.</source>
      <translation>{0} hat nur in wenigen Zeilen Werte und wird daher eine Reihe und kein Kanal.</translation>
    </message>
    <message>
      <source>{0} has {1} Hz</source>
      <translation>{0} hat {1} Hz</translation>
    </message>
    <message>
      <source>{0} has {1} samples a second, too few to show pulses. {2}</source>
      <translation>{0} hat {1} Abtastwerte pro Sekunde, zu wenige, um Pulse zu zeigen. {2}</translation>
    </message>
    <message>
      <source>{0} has {1} samples a second. {2}</source>
      <translation>{0} hat {1} Abtastwerte pro Sekunde. {2}</translation>
    </message>
    <message>
      <source>{0} holds manual work, and stays as it is. The new run is {1}.</source>
      <translation>{0} enthält Handarbeit und bleibt unverändert. Der neue Lauf ist {1}.</translation>
    </message>
    <message>
      <source>{0} holds no evenly sampled signal, which '{1}' needs.</source>
      <translation>{0} enthält kein gleichmäßig abgetastetes Signal, wie „{1}“ es braucht.</translation>
    </message>
    <message>
      <source>{0} holds no evenly sampled signal.</source>
      <translation>{0} enthält kein gleichmäßig abgetastetes Signal.</translation>
    </message>
    <message>
      <source>{0} holds no file that can be imported.</source>
      <translation>{0} enthält keine Datei, die sich importieren lässt.</translation>
    </message>
    <message>
      <source>{0} holds no heartbeats.</source>
      <translation>{0} enthält keine Herzschläge.</translation>
    </message>
    <message>
      <source>{0} holds no recordings. Choose the folder that holds their folders.</source>
      <translation>{0} enthält keine Aufnahmen. Wählen Sie den Ordner, in dem deren Ordner liegen.</translation>
    </message>
    <message>
      <source>{0} holds no {1}.</source>
      <translation>{0} enthält keine {1}.</translation>
    </message>
    <message>
      <source>{0} holds someone's work, and stays as it is.</source>
      <translation>{0} enthält die Arbeit einer Person und bleibt unverändert.</translation>
    </message>
    <message>
      <source>{0} holds spans, not beats.</source>
      <translation>{0} enthält Abschnitte, keine Schläge.</translation>
    </message>
    <message>
      <source>{0} holds {1}, and only triggers can be compared.</source>
      <translation>{0} enthält {1}, vergleichen lassen sich aber nur Trigger.</translation>
    </message>
    <message>
      <source>{0} holds {1}, not beats or breaths.</source>
      <translation>{0} enthält {1}, keine Schläge oder Atemzüge.</translation>
    </message>
    <message>
      <source>{0} holds {1}, not heartbeats.</source>
      <translation>{0} enthält {1}, keine Herzschläge.</translation>
    </message>
    <message>
      <source>{0} holds {1}, not spans.</source>
      <translation>{0} enthält {1}, keine Abschnitte.</translation>
    </message>
    <message>
      <source>{0} in {1}, {2} in {3}</source>
      <translation>{0} in {1}, {2} in {3}</translation>
    </message>
    <message>
      <source>{0} is a blind reading that is not finished.</source>
      <translation>{0} ist eine verblindete Befundung, die nicht abgeschlossen ist.</translation>
    </message>
    <message>
      <source>{0} is a folder, not a file.</source>
      <translation>{0} ist ein Ordner, keine Datei.</translation>
    </message>
    <message>
      <source>{0} is a link, and is refused.</source>
      <translation>{0} ist eine Verknüpfung und wird abgelehnt.</translation>
    </message>
    <message>
      <source>{0} is a recording already, and opens as it is.</source>
      <translation>{0} ist bereits eine Aufnahme und lässt sich direkt öffnen.</translation>
    </message>
    <message>
      <source>{0} is already in its first state.</source>
      <translation>{0} ist bereits im Urzustand.</translation>
    </message>
    <message>
      <source>{0} is an archive inside an archive. Unpack the outer one first.</source>
      <translation>{0} ist ein Archiv in einem Archiv. Entpacken Sie zuerst das äußere.</translation>
    </message>
    <message>
      <source>{0} is as regular as a pacemaker. {1} {2} ms later.</source>
      <translation>{0} ist so regelmäßig wie ein Schrittmacher. {1}: um {2} ms nach hinten.</translation>
    </message>
    <message>
      <source>{0} is binary, with {1} bytes for a label and {2} for a comment. {3}</source>
      <translation>{0} ist binär, mit {1} Byte für ein Label und {2} für einen Kommentar. {3}</translation>
    </message>
    <message>
      <source>{0} is cleaner: {1} % of that time is marked there, against {2} %.</source>
      <translation>{0} ist sauberer: Dort sind {1} % dieser Zeit markiert, gegenüber {2} %.</translation>
    </message>
    <message>
      <source>{0} is cut short: it holds {1} of {2} samples.</source>
      <translation>{0} ist unvollständig und enthält {1} von {2} Abtastwerten.</translation>
    </message>
    <message>
      <source>{0} is damaged at line {1}; edits from there on cannot be read.</source>
      <translation>{0} ist in Zeile {1} beschädigt; die Änderungen ab dort lassen sich nicht lesen.</translation>
    </message>
    <message>
      <source>{0} is damaged, or not what its extension says ({1}).</source>
      <translation>{0} ist beschädigt oder nicht das, was die Endung angibt ({1}).</translation>
    </message>
    <message>
      <source>{0} is damaged. Run its plugin again.</source>
      <translation>{0} ist beschädigt. Führen Sie das Plugin erneut aus.</translation>
    </message>
    <message>
      <source>{0} is drawn on this lead, and new triggers snap to its peaks.</source>
      <translation>{0} wird auf dieser Ableitung gezeichnet, und neue Trigger rasten auf deren Spitzen ein.</translation>
    </message>
    <message>
      <source>{0} is empty, or its rows do not fit its headings.</source>
      <translation>{0} ist leer, oder die Zeilen passen nicht zu den Überschriften.</translation>
    </message>
    <message>
      <source>{0} is empty.</source>
      <translation>{0} ist leer.</translation>
    </message>
    <message>
      <source>{0} is finished and saved.</source>
      <translation>{0} ist abgeschlossen und gespeichert.</translation>
    </message>
    <message>
      <source>{0} is given twice for '{1}'.</source>
      <translation>{0} ist für „{1}“ doppelt angegeben.</translation>
    </message>
    <message>
      <source>{0} is gone</source>
      <translation>{0} fehlt</translation>
    </message>
    <message>
      <source>{0} is gone. Is its drive still connected?</source>
      <translation>{0} ist verschwunden. Ist das Laufwerk noch verbunden?</translation>
    </message>
    <message>
      <source>{0} is in the {1} format, which Beatmark does not read. {2}, and import that.</source>
      <translation>Die Datei {0} hat das Format {1}, das Beatmark nicht liest. {2} und importieren Sie das Ergebnis.</translation>
    </message>
    <message>
      <source>{0} is kept as it is. The new result is {1}.</source>
      <translation>{0} bleibt, wie es ist. Das neue Ergebnis heißt {1}.</translation>
    </message>
    <message>
      <source>{0} is left out. {1}</source>
      <translation>{0} wird ausgelassen. {1}</translation>
    </message>
    <message>
      <source>{0} is left out: it has only {1} active windows, too few to train on and to test.</source>
      <translation>{0} wird ausgelassen: Nur {1} aktive Fenster sind zu wenige zum Trainieren und Testen.</translation>
    </message>
    <message>
      <source>{0} is lost, so the copy lacks its earlier history.</source>
      <translation>{0} ist nicht mehr erreichbar, daher fehlt der Kopie der frühere Verlauf.</translation>
    </message>
    <message>
      <source>{0} is missing</source>
      <translation>{0} fehlt</translation>
    </message>
    <message>
      <source>{0} is missing, or points outside the file.</source>
      <translation>{0} fehlt oder verweist aus der Datei hinaus.</translation>
    </message>
    <message>
      <source>{0} is no known kind of row</source>
      <translation>{0} ist keine bekannte Zeilenart</translation>
    </message>
    <message>
      <source>{0} is no longer among the results, and was deleted.</source>
      <translation>{0} gehört nicht mehr zu den Ergebnissen und wurde gelöscht.</translation>
    </message>
    <message>
      <source>{0} is no longer as it was when this edit was made.</source>
      <translation>{0} ist nicht mehr so wie zum Zeitpunkt dieser Änderung.</translation>
    </message>
    <message>
      <source>{0} is no movement model, or is cut short. Make one with movement-train.</source>
      <translation>{0} ist kein Bewegungsmodell oder ist abgeschnitten. Erstellen Sie eines mit „Bewegungsklassen trainieren“.</translation>
    </message>
    <message>
      <source>{0} is no movement model. Make one with movement-train.</source>
      <translation>{0} ist kein Bewegungsmodell. Erstellen Sie eines mit „Bewegungsklassen trainieren“.</translation>
    </message>
    <message>
      <source>{0} is no start. Type it as in 2024-03-05 10:30:00.</source>
      <translation>{0} ist kein Beginn. Schreiben Sie ihn wie 5.3.2024 10:30:00.</translation>
    </message>
    <message>
      <source>{0} is no usable number</source>
      <translation>{0} ist keine brauchbare Zahl</translation>
    </message>
    <message>
      <source>{0} is not a Unisens recording. Give a folder or its {1}; other formats need an import.</source>
      <translation>{0} ist keine Unisens-Aufnahme. Geben Sie einen Ordner oder dessen {1} an; andere Formate müssen importiert werden.</translation>
    </message>
    <message>
      <source>{0} is not a detector's own result, so a blind reading cannot start from it.</source>
      <translation>{0} ist kein unverändertes Ergebnis eines Detektors, daher kann keine verblindete Befundung davon ausgehen.</translation>
    </message>
    <message>
      <source>{0} is not a folder.</source>
      <translation>{0} ist kein Ordner.</translation>
    </message>
    <message>
      <source>{0} is not a number</source>
      <translation>{0} ist keine Zahl</translation>
    </message>
    <message>
      <source>{0} is not a time such as 13:05:00 or 2024-03-01 13:05:00</source>
      <translation>{0} ist keine Zeit wie 13:05:00 oder 2024-03-01 13:05:00</translation>
    </message>
    <message>
      <source>{0} is not a time. Type seconds (255.3), m:s (4:15.3) or h:m:s (1:04:15).</source>
      <translation>{0} ist keine Zeit. Geben Sie Sekunden (255,3), m:s (4:15,3) oder h:m:s (1:04:15) ein.</translation>
    </message>
    <message>
      <source>{0} is not a whole sample number</source>
      <translation>{0} ist keine ganzzahlige Abtastnummer</translation>
    </message>
    <message>
      <source>{0} is not in volts, so heights are in its own unit, written as au.</source>
      <translation>{0} ist nicht in Volt; Höhen stehen daher in der eigenen Einheit, geschrieben als au.</translation>
    </message>
    <message>
      <source>{0} is now on {1}, whose marks count. Check any beats that were placed in the other lead's noise.</source>
      <translation>{0} liegt jetzt auf {1}, deren Marken gelten. Prüfen Sie Schläge, die im Rauschen der anderen Ableitung gesetzt wurden.</translation>
    </message>
    <message>
      <source>{0} is of no known sensor kind, and is read as an ECG.</source>
      <translation>{0} hat keine bekannte Sensorart und wird als EKG gelesen.</translation>
    </message>
    <message>
      <source>{0} is out of date</source>
      <translation>{0} ist veraltet</translation>
    </message>
    <message>
      <source>{0} is out of date, because {1}.</source>
      <translation>{0} ist veraltet, denn {1}.</translation>
    </message>
    <message>
      <source>{0} is part of the recording itself, and Beatmark never changes those.</source>
      <translation>{0} gehört zur Aufnahme selbst, und die ändert Beatmark nie.</translation>
    </message>
    <message>
      <source>{0} is part of the recording. Choose another name.</source>
      <translation>{0} gehört zur Aufnahme. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
      <source>{0} is rounded to steps of {1}.</source>
      <translation>{0} ist auf Stufen von {1} gerundet.</translation>
    </message>
    <message>
      <source>{0} is the original that was imported. Choose another name.</source>
      <translation>{0} ist das importierte Original. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
      <source>{0} is the reference's own signal, or was made from it. Subsets with it do not show what the other sensors can do.</source>
      <translation>{0} ist das Signal der Referenz oder wurde daraus erzeugt. Teilmengen damit zeigen nicht, was die anderen Sensoren leisten.</translation>
    </message>
    <message>
      <source>{0} is undefined for {1}: no usable beat shows in both sensors.</source>
      <translation>{0} ist für {1} undefiniert: Kein brauchbarer Schlag ist in beiden Sensoren zu sehen.</translation>
    </message>
    <message>
      <source>{0} labels its input, so it must return those beats and nothing else.</source>
      <translation>{0} kennzeichnet seine Eingabe und darf daher nur diese Schläge zurückgeben.</translation>
    </message>
    <message>
      <source>{0} labels that a person or another program gave differ from the suggestion, and were kept.</source>
      <translation>{0} Labels, die eine Person oder ein anderes Programm vergeben hat, weichen vom Vorschlag ab und wurden beibehalten.</translation>
    </message>
    <message>
      <source>{0} lay at {1} ms in its window of expectation (±{2} ms)</source>
      <translation>{0} lag bei {1} ms im Erwartungsfenster (±{2} ms)</translation>
    </message>
    <message>
      <source>{0} lay at {1} ms, outside its window of expectation (±{2} ms)</source>
      <translation>{0} lag bei {1} ms, außerhalb des Erwartungsfensters (±{2} ms)</translation>
    </message>
    <message>
      <source>{0} lay within {1} ms</source>
      <translation>{0} lagen innerhalb von {1} ms</translation>
    </message>
    <message>
      <source>{0} lies inside the recording. Choose a folder outside it.</source>
      <translation>{0} liegt innerhalb der Aufnahme. Wählen Sie einen Ordner außerhalb.</translation>
    </message>
    <message>
      <source>{0} makes no triggers, so there is nothing to score.</source>
      <translation>{0} erzeugt keine Trigger, also gibt es nichts zu bewerten.</translation>
    </message>
    <message>
      <source>{0} may have been imported before, as {1}. The samples do not settle it.</source>
      <translation>{0} wurde möglicherweise schon importiert, als {1}. Die Abtastwerte klären das nicht.</translation>
    </message>
    <message>
      <source>{0} may mean {1}; save the file with decimal points and no grouping</source>
      <translation>{0} kann {1} bedeuten; speichern Sie die Datei mit Dezimalpunkten und ohne Tausendertrennzeichen</translation>
    </message>
    <message>
      <source>{0} mm = {1} {2}</source>
      <translation>{0} mm = {1} {2}</translation>
    </message>
    <message>
      <source>{0} names {1} channels. Choose from: {2}.</source>
      <translation>{0} bezeichnet {1} Kanäle. Zur Wahl stehen: {2}.</translation>
    </message>
    <message>
      <source>{0} needs the file {1}, which is missing.</source>
      <translation>{0} braucht die Datei {1}, die fehlt.</translation>
    </message>
    <message>
      <source>{0} no longer makes {1}. Delete it.</source>
      <translation>{0} erzeugt {1} nicht mehr. Löschen Sie diesen Eintrag.</translation>
    </message>
    <message>
      <source>{0} now holds another recording, so nothing is saved there.</source>
      <translation>{0} enthält jetzt eine andere Aufnahme, daher wird dort nichts gespeichert.</translation>
    </message>
    <message>
      <source>{0} of its times lie outside the recording.</source>
      <translation>{0} der Zeiten liegen außerhalb der Aufnahme.</translation>
    </message>
    <message>
      <source>{0} of its {1} times lie outside the recording. Is their unit or rate right?</source>
      <translation>{0} der {1} Zeiten liegen außerhalb der Aufnahme. Stimmt ihre Einheit oder Rate?</translation>
    </message>
    <message>
      <source>{0} of the recordings</source>
      <translation>{0} der Aufnahmen</translation>
    </message>
    <message>
      <source>{0} of the {1} beats are uncertain. Go through the doubts.</source>
      <translation>{0} der {1} Schläge sind unsicher. Gehen Sie die Zweifelsfälle durch.</translation>
    </message>
    <message>
      <source>{0} of {1}</source>
      <translation>{0} von {1}</translation>
    </message>
    <message>
      <source>{0} of {1} blocks are unreliable, most often for: {2}.</source>
      <translation>{0} von {1} Blöcken sind unzuverlässig, häufigster Grund: {2}.</translation>
    </message>
    <message>
      <source>{0} of {1} finished</source>
      <translation>{0} von {1} abgeschlossen</translation>
    </message>
    <message>
      <source>{0} of {1} labels in {2} are suggestions that nobody has confirmed.</source>
      <translation>{0} von {1} Labels in {2} sind Vorschläge, die niemand bestätigt hat.</translation>
    </message>
    <message>
      <source>{0} of {1} stretches are undefined. The table's notes say why.</source>
      <translation>{0} von {1} Abschnitten sind undefiniert. Die Hinweise in der Tabelle nennen den Grund.</translation>
    </message>
    <message>
      <source>{0} of {1} windows have no trusted rate: {2}.</source>
      <translation>{0} von {1} Fenstern haben keine verlässliche Frequenz: {2}.</translation>
    </message>
    <message>
      <source>{0} of {1} windows leave the recording or hold another event.</source>
      <translation>{0} von {1} Fenstern reichen über die Aufnahme hinaus oder enthalten ein weiteres Ereignis.</translation>
    </message>
    <message>
      <source>{0} or {1}</source>
      <translation>{0} oder {1}</translation>
    </message>
    <message>
      <source>{0} reaches {1}, more than EDF can hold. Export HDF5 instead.</source>
      <translation>{0} erreicht {1}, mehr als EDF fassen kann. Exportieren Sie stattdessen HDF5.</translation>
    </message>
    <message>
      <source>{0} recordings</source>
      <translation>{0} Aufnahmen</translation>
    </message>
    <message>
      <source>{0} rows</source>
      <translation>{0} Reihen</translation>
    </message>
    <message>
      <source>{0} rows fit</source>
      <translation>{0} Reihen passen</translation>
    </message>
    <message>
      <source>{0} s is outside the recording, which runs from 0 to {1} s.</source>
      <translation>{0} s liegt außerhalb der Aufnahme, die von 0 bis {1} s reicht.</translation>
    </message>
    <message>
      <source>{0} s may be atrial fibrillation or flutter, in which HRV has no usual meaning.</source>
      <translation>{0} s sind möglicherweise Vorhofflimmern oder -flattern; dabei hat die HRV nicht ihre übliche Bedeutung.</translation>
    </message>
    <message>
      <source>{0} s of changing signal</source>
      <translation>{0} s veränderliches Signal</translation>
    </message>
    <message>
      <source>{0} s of {1} have a signal but no beats, most of all from {2} to {3} s.</source>
      <translation>{0} s von {1} haben ein Signal, aber keine Schläge, vor allem von {2} bis {3} s.</translation>
    </message>
    <message>
      <source>{0} s of {1} s were missing or too flat, and have no beats.</source>
      <translation>{0} s von {1} s fehlten oder waren zu flach und haben keine Schläge.</translation>
    </message>
    <message>
      <source>{0} says {1} Hz, but the given rate is used.</source>
      <translation>{0} nennt {1} Hz, verwendet wird aber die angegebene Rate.</translation>
    </message>
    <message>
      <source>{0} sheets</source>
      <translation>{0} Blätter</translation>
    </message>
    <message>
      <source>{0} shows a beat that has no trigger</source>
      <translation>{0} zeigt einen Schlag ohne Trigger</translation>
    </message>
    <message>
      <source>{0} shows about {1} bpm, and the tracks were fused as a small animal's.</source>
      <translation>{0} zeigt etwa {1} Schläge pro Minute, und die Spuren wurden wie die eines Kleintiers fusioniert.</translation>
    </message>
    <message>
      <source>{0} shows no beat here</source>
      <translation>{0} zeigt hier keinen Schlag</translation>
    </message>
    <message>
      <source>{0} shows {1} beats that have no trigger</source>
      <translation>{0} zeigt {1} Schläge ohne Trigger</translation>
    </message>
    <message>
      <source>{0} stood alone</source>
      <translation>{0} stand allein</translation>
    </message>
    <message>
      <source>{0} stood alone, and fitted no gap in the rhythm</source>
      <translation>{0} stand allein und passte in keine Lücke des Rhythmus</translation>
    </message>
    <message>
      <source>{0} stood alone, but at most half of the selected tracks were valid</source>
      <translation>{0} stand allein, aber höchstens die Hälfte der gewählten Spuren war gültig</translation>
    </message>
    <message>
      <source>{0} stood alone, but fitted a gap in the rhythm</source>
      <translation>{0} stand allein, passte aber in eine Lücke des Rhythmus</translation>
    </message>
    <message>
      <source>{0} stood in with a trigger in its window (±{1} ms)</source>
      <translation>{0} sprang mit einem Trigger in seinem Fenster (±{1} ms) ein</translation>
    </message>
    <message>
      <source>{0} to {1}</source>
      <translation>{0} bis {1}</translation>
    </message>
    <message>
      <source>{0} to {1} of the recording</source>
      <translation>{0} bis {1} der Aufnahme</translation>
    </message>
    <message>
      <source>{0} to {1} of {2}</source>
      <translation>{0} bis {1} von {2}</translation>
    </message>
    <message>
      <source>{0} to {1} s</source>
      <translation>{0} bis {1} s</translation>
    </message>
    <message>
      <source>{0} to {1} s is no range in a recording of {2} s.</source>
      <translation>{0} bis {1} s ist kein Bereich in einer Aufnahme von {2} s.</translation>
    </message>
    <message>
      <source>{0} triggers came later than {1} ms, since no ECG showed their beats.</source>
      <translation>{0} Trigger kamen später als {1} ms, da kein EKG ihre Schläge zeigte.</translation>
    </message>
    <message>
      <source>{0} triggers of {1} lay on the spikes of a pacemaker or another device, and were corrected.</source>
      <translation>{0} Trigger von {1} lagen auf Impulsen eines Schrittmachers oder eines anderen Geräts und wurden korrigiert.</translation>
    </message>
    <message>
      <source>{0} unsaved edits</source>
      <translation>{0} Änderungen ungespeichert</translation>
    </message>
    <message>
      <source>{0} uses the unknown feature {1}.</source>
      <translation>{0} verwendet das unbekannte Merkmal {1}.</translation>
    </message>
    <message>
      <source>{0} was changed by someone else meanwhile; the result is in {1}.</source>
      <translation>{0} wurde inzwischen von jemand anderem geändert; das Ergebnis steht in {1}.</translation>
    </message>
    <message>
      <source>{0} was flat</source>
      <translation>{0} war flach</translation>
    </message>
    <message>
      <source>{0} was imported before. Its recording, with any corrections, is in {1}.</source>
      <translation>{0} wurde schon einmal importiert. Die Aufnahme liegt samt Korrekturen in {1}.</translation>
    </message>
    <message>
      <source>{0} was left out: it has fewer than {1} breaths outside artefacts.</source>
      <translation>{0} wurde ausgelassen: weniger als {1} Atemzüge außerhalb von Artefakten.</translation>
    </message>
    <message>
      <source>{0} was left out: it marks another signal.</source>
      <translation>{0} wurde ausgelassen: Die Spur markiert ein anderes Signal.</translation>
    </message>
    <message>
      <source>{0} was left out: it marks no PPG, blood pressure, BCG or heart sound.</source>
      <translation>{0} wurde ausgelassen: Die Spur markiert weder PPG noch Blutdruck, BKG oder Herztöne.</translation>
    </message>
    <message>
      <source>{0} was left out: it shows no heartbeats.</source>
      <translation>{0} wurde ausgelassen: Der Kanal zeigt keine Herzschläge.</translation>
    </message>
    <message>
      <source>{0} was left out: its kind is {1}.</source>
      <translation>{0} wurde ausgelassen: Die Sensorart ist {1}.</translation>
    </message>
    <message>
      <source>{0} was left out: there is no beat detector for its kind, {1}.</source>
      <translation>{0} wurde ausgelassen: Für die Sensorart {1} gibt es keinen Schlagdetektor.</translation>
    </message>
    <message>
      <source>{0} was left out: {1}</source>
      <translation>{0} wurde ausgelassen: {1}</translation>
    </message>
    <message>
      <source>{0} was left out: {1} Hz is too slow to show a QRS complex.</source>
      <translation>{0} wurde ausgelassen: {1} Hz sind zu wenig, um einen QRS-Komplex zu zeigen.</translation>
    </message>
    <message>
      <source>{0} was left out: {1} Hz is too slow to show a beat's shape.</source>
      <translation>{0} wurde ausgelassen: {1} Hz sind zu wenig, um die Form eines Schlags zu zeigen.</translation>
    </message>
    <message>
      <source>{0} was made anew, without the labels that were suggested for it. Label its beats again.</source>
      <translation>{0} wurde neu erzeugt, ohne die dafür vorgeschlagenen Labels. Kennzeichnen Sie die Schläge erneut.</translation>
    </message>
    <message>
      <source>{0} was made without an explanation.</source>
      <translation>{0} wurde ohne Begründung erzeugt.</translation>
    </message>
    <message>
      <source>{0} was not made again. {1}</source>
      <translation>{0} wurde nicht neu erzeugt. {1}</translation>
    </message>
    <message>
      <source>{0} was not selected, being less regular than the best (Q {1})</source>
      <translation>{0} wurde nicht gewählt, weil weniger regelmäßig als die beste Spur (Q {1})</translation>
    </message>
    <message>
      <source>{0} was only partly understood ({1}) Its file is left as it is.</source>
      <translation>{0} wurde nur teilweise verstanden ({1}) Die Datei bleibt unverändert.</translation>
    </message>
    <message>
      <source>{0} was only partly understood, so saving it would lose rows ({1}) Mend the file, or edit a copy of the track.</source>
      <translation>{0} wurde nur teilweise verstanden, beim Speichern gingen also Zeilen verloren ({1}) Reparieren Sie die Datei, oder bearbeiten Sie eine Kopie der Spur.</translation>
    </message>
    <message>
      <source>{0} was read blind to the end.</source>
      <translation>{0} wurde bis zum Ende verblindet befundet.</translation>
    </message>
    <message>
      <source>{0} was read blind, but edited after the other readings were shown.</source>
      <translation>{0} wurde verblindet befundet, aber nach dem Aufdecken der anderen Befundungen bearbeitet.</translation>
    </message>
    <message>
      <source>{0} was taken as red and {1} as infrared. Are they the wrong way round?</source>
      <translation>{0} wurde als Rot und {1} als Infrarot verwendet. Sind sie vertauscht?</translation>
    </message>
    <message>
      <source>{0} was too far off to count</source>
      <translation>{0} lag zu weit daneben, um zu zählen</translation>
    </message>
    <message>
      <source>{0} was used alone, as too many beats of the selected tracks had no partner</source>
      <translation>{0} wurde allein verwendet, weil zu viele Schläge der gewählten Spuren ohne Partner waren</translation>
    </message>
    <message>
      <source>{0} were flat</source>
      <translation>{0} waren flach</translation>
    </message>
    <message>
      <source>{0} were not selected, being less regular than the best (Q {1})</source>
      <translation>{0} wurden nicht gewählt, weil weniger regelmäßig als die beste Spur (Q {1})</translation>
    </message>
    <message>
      <source>{0} were too far off to count</source>
      <translation>{0} lagen zu weit daneben, um zu zählen</translation>
    </message>
    <message>
      <source>{0} with {1} is no known method</source>
      <translation>{0} mit {1} ist kein bekanntes Verfahren</translation>
    </message>
    <message>
      <source>{0} {1} are more than the limit of {2}.</source>
      <translation>{0} {1} überschreiten die Grenze von {2}.</translation>
    </message>
    <message>
      <source>{0} {1} from {2} to {3}</source>
      <translation>{0} {1} von {2} bis {3}</translation>
    </message>
    <message>
      <source>{0} {1} on {2}</source>
      <translation>{0} {1} für {2}</translation>
    </message>
    <message>
      <source>{0} {1}, so a run never replaces it. Choose another name for the result.</source>
      <translation>{0} {1} und wird daher nie durch einen Lauf ersetzt. Wählen Sie einen anderen Namen für das Ergebnis.</translation>
    </message>
    <message>
      <source>{0}, and {1} % touch artefact marks on {2}</source>
      <translation>{0}, und {1} % berühren Artefaktmarken auf {2}</translation>
    </message>
    <message>
      <source>{0}, but only {1} of them picked this group</source>
      <translation>{0}, aber diese Gruppe erhielt nur {1} ihrer Stimmen</translation>
    </message>
    <message>
      <source>{0}, due at {1}</source>
      <translation>{0}, erwartet bei {1}</translation>
    </message>
    <message>
      <source>{0}, in all {1} s</source>
      <translation>{0}, zusammen {1} s</translation>
    </message>
    <message>
      <source>{0}, in {1}: {2}</source>
      <translation>{0}, in {1}: {2}</translation>
    </message>
    <message>
      <source>{0}, line {1}: endianess is neither LITTLE nor BIG.</source>
      <translation>{0}, Zeile {1}: endianess ist weder LITTLE noch BIG.</translation>
    </message>
    <message>
      <source>{0}, line {1}: {2} is left out.</source>
      <translation>{0}, Zeile {1}: {2} wird ausgelassen.</translation>
    </message>
    <message>
      <source>{0}, line {1}: {2}.</source>
      <translation>{0}, Zeile {1}: {2}.</translation>
    </message>
    <message>
      <source>{0}, or auto</source>
      <translation>{0}, oder auto</translation>
    </message>
    <message>
      <source>{0}, read together, spoke for a beat</source>
      <translation>{0} sprachen, gemeinsam gelesen, für einen Schlag</translation>
    </message>
    <message>
      <source>{0}, so the rate is unknown</source>
      <translation>{0}, daher ist die Rate unbekannt</translation>
    </message>
    <message>
      <source>{0}, the most valid ECG, was used alone, as no track was regular</source>
      <translation>{0}, das EKG mit der längsten gültigen Zeit, wurde allein verwendet, weil keine Spur regelmäßig war</translation>
    </message>
    <message>
      <source>{0}, then edited</source>
      <translation>{0}, danach bearbeitet</translation>
    </message>
    <message>
      <source>{0}, z-score</source>
      <translation>{0}, z-Wert</translation>
    </message>
    <message>
      <source>{0}, {1} % early</source>
      <translation>{0}, {1} % zu früh</translation>
    </message>
    <message>
      <source>{0}, {1} selected</source>
      <translation>{0}, {1} gewählt</translation>
    </message>
    <message>
      <source>{0}. Click to see these beats in the gallery.</source>
      <translation>{0}. Ein Klick zeigt diese Schläge in der Galerie.</translation>
    </message>
    <message>
      <source>{0}. Gaps are shortened to a minute, so the clock after them is wrong.</source>
      <translation>{0}. Lücken werden auf eine Minute gekürzt, daher ist die Uhrzeit danach falsch.</translation>
    </message>
    <message>
      <source>{0}. Give the rate to ignore it.</source>
      <translation>{0}. Geben Sie die Rate an, um sie zu ignorieren.</translation>
    </message>
    <message>
      <source>{0}. Give the rate to ignore them.</source>
      <translation>{0}. Geben Sie die Rate an, um sie zu ignorieren.</translation>
    </message>
    <message>
      <source>{0}. Give the rate.</source>
      <translation>{0}. Geben Sie die Rate an.</translation>
    </message>
    <message>
      <source>{0}. Mend the times, or give the rate to ignore them.</source>
      <translation>{0}. Korrigieren Sie die Zeiten, oder geben Sie die Rate an, um sie zu ignorieren.</translation>
    </message>
    <message>
      <source>{0}. What could not be read is left as a gap.</source>
      <translation>{0}. Was nicht lesbar war, bleibt als Lücke.</translation>
    </message>
    <message>
      <source>{0}. {1} Give the rate to shorten the gaps.</source>
      <translation>{0}. {1} Geben Sie die Rate an, um die Lücken zu kürzen.</translation>
    </message>
    <message>
      <source>{0}: Events lie past the signals' end at {1} s: {2} of them, the last at {3} s.</source>
      <translation>{0}: Ereignisse liegen hinter dem Ende der Signale bei {1} s: {2} Stück, das letzte bei {3} s.</translation>
    </message>
    <message>
      <source>{0}: Events that lie over a day outside the recording are left out: {1}, the first at {2} s.</source>
      <translation>{0}: Ereignisse, die über einen Tag außerhalb der Aufnahme liegen, bleiben unberücksichtigt: {1}, das erste bei {2} s.</translation>
    </message>
    <message>
      <source>{0}: done for {1} of {2}.</source>
      <translation>{0}: {1} von {2} fertig.</translation>
    </message>
    <message>
      <source>{0}: no start is given, but the length is that of {1}. They are taken to start together.</source>
      <translation>{0}: Der Beginn fehlt, aber die Länge ist die von {1}. Es wird ein gemeinsamer Beginn angenommen.</translation>
    </message>
    <message>
      <source>{0}: the name {1} is taken by another plugin.</source>
      <translation>{0}: Der Name {1} ist schon an ein anderes Plugin vergeben.</translation>
    </message>
    <message>
      <source>{0}: the reference's own signal</source>
      <translation>{0}: das Signal der Referenz</translation>
    </message>
    <message>
      <source>{0}: the time does not go forward</source>
      <translation>{0}: Die Zeit läuft nicht vorwärts</translation>
    </message>
    <message>
      <source>{0}: the time is missing</source>
      <translation>{0}: Die Zeit fehlt</translation>
    </message>
    <message>
      <source>{0}: the time jumps by {1} s</source>
      <translation>{0}: Die Zeit springt um {1} s</translation>
    </message>
    <message>
      <source>{0}: the times are not evenly spaced</source>
      <translation>{0}: Die Zeiten haben ungleiche Abstände</translation>
    </message>
    <message>
      <source>{0}: {1} Hz is no sample rate for this sensor ({2}: {3} to {4} Hz). Check the rate and the kind.</source>
      <translation>{0}: {1} Hz ist keine Abtastrate für diesen Sensor ({2}: {3} bis {4} Hz). Prüfen Sie die Rate und die Sensorart.</translation>
    </message>
    <message>
      <source>{0}: {1} missing samples hold its lowest value, and are annotated 'no data'.</source>
      <translation>{0}: {1} fehlende Abtastwerte tragen den kleinsten Wert und sind mit „no data“ annotiert.</translation>
    </message>
    <message>
      <source>{0}: {1} of {2}</source>
      <translation>{0}: {1} von {2}</translation>
    </message>
    <message>
      <source>{0}={1} is not a number with a decimal point</source>
      <translation>{0}={1} ist keine Zahl mit Dezimalpunkt</translation>
    </message>
    <message>
      <source>• Click: add a beat on the nearest peak. With Alt: exactly there.</source>
      <translation>• Klick: Schlag auf die nächste Spitze setzen. Mit Alt: genau dort.</translation>
    </message>
    <message>
      <source>• Click: go to that place in the lanes.</source>
      <translation>• Klick: diese Stelle in der Detailansicht zeigen.</translation>
    </message>
    <message>
      <source>• Drag a beat: move it. Right click: delete it.</source>
      <translation>• Schlag ziehen: verschieben. Rechtsklick: löschen.</translation>
    </message>
    <message>
      <source>• Drag a channel's name: move its lane. Drag the line below the name: resize the lane.</source>
      <translation>• Namen eines Kanals ziehen: seine Zeile verschieben. Linie unter dem Namen ziehen: ihre Höhe ändern.</translation>
    </message>
    <message>
      <source>• Drag an artefact's edge: resize it.</source>
      <translation>• Rand eines Artefakts ziehen: Länge ändern.</translation>
    </message>
    <message>
      <source>• Drag: select a range, and measure it.</source>
      <translation>• Ziehen: Bereich auswählen und messen.</translation>
    </message>
    <message>
      <source>• Right drag: delete a range.</source>
      <translation>• Mit rechter Taste ziehen: Bereich löschen.</translation>
    </message>
    <message>
      <source>• Shift and drag: mark an artefact, also across rows.</source>
      <translation>• Umschalt und Ziehen: Artefakt markieren, auch über mehrere Reihen.</translation>
    </message>
    <message>
      <source>• Shift and drag: mark an artefact. With Ctrl as well: on all channels.</source>
      <translation>• Umschalt und Ziehen: Artefakt markieren. Zusätzlich mit Strg: auf allen Kanälen.</translation>
    </message>
    <message>
      <source>• Wheel: scroll. With Ctrl: zoom. With Shift: rescale the channel.</source>
      <translation>• Mausrad: blättern. Mit Strg: zoomen. Mit Umschalt: Kanal skalieren.</translation>
    </message>
    <message>
      <source>⚠ Out of date: {0}</source>
      <translation>⚠ Veraltet: {0}</translation>
    </message>
    <message>
      <source>⚠ Results out of date: {0}</source>
      <translation>⚠ Veraltete Ergebnisse: {0}</translation>
    </message>
    <message>
      <source>✎ Editing {0}</source>
      <translation>✎ In Arbeit: {0}</translation>
    </message>
    <message>
      <source>✕ is a false beat, ○ a missed one. You are editing {0} (✎), so go to one of its errors.</source>
      <translation>✕ ist ein falscher Schlag, ○ ein verpasster. Sie bearbeiten {0} (✎); gehen Sie also zu einem Fehler dieser Spur.</translation>
    </message>
  </context>
</TS>
