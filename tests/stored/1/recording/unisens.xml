<?xml version="1.0" encoding="UTF-8"?>
<unisens xmlns="http://www.unisens.org/unisens2.0" version="2.0" measurementId="m" timestampStart="2024-03-01T23:59:50.000">
<signalEntry id="ecg.bin" sampleRate="250" unit="mV" dataType="int16" lsbValue="0.001">
    <customAttributes>
      <customAttribute key="beatmark.sensor.1" value="cecg"/>
    </customAttributes>
    <binFileFormat/>
    <channel name="II"/>
    <channel name="aVR"/>
  </signalEntry>
<eventEntry id="beats.csv" sampleRate="1000" contentClass="TRIGGER" typeLength="1" commentLength="12">
    <customAttributes>
      <customAttribute key="beatmark.role" value="beats"/>
      <customAttribute key="beatmark.escaping" value="percent"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_ecg_II.csv" contentClass="ARTIFACT" sampleRate="250" source="Beatmark" typeLength="9" commentLength="7">
    <customAttributes>
      <customAttribute key="beatmark.signal" value="ecg.bin"/>
      <customAttribute key="beatmark.lead" value="0"/>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <customEntry id="everything.csv" contentClass="TABLE">
    <customAttributes>
      <customAttribute key="beatmark.plugin" value="everything"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;beats.csv&quot;]"/>
      <customAttribute key="beatmark.basis" value="61337e35b01640d4"/>
    </customAttributes>
    <customFileFormat fileFormatName="csv"/>
  </customEntry>
  <customEntry id="everything.plots.json" contentClass="PLOTS">
    <customAttributes>
      <customAttribute key="beatmark.plugin" value="everything"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;beats.csv&quot;]"/>
      <customAttribute key="beatmark.basis" value="61337e35b01640d4"/>
    </customAttributes>
    <customFileFormat fileFormatName="json"/>
  </customEntry>
  <signalEntry id="doubled.bin" contentClass="OTHER" sampleRate="250" dataType="double" lsbValue="1" unit="mV" source="Beatmark">
    <customAttributes>
      <customAttribute key="beatmark.sensor.0" value="other"/>
      <customAttribute key="beatmark.plugin" value="everything"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;beats.csv&quot;]"/>
      <customAttribute key="beatmark.basis" value="61337e35b01640d4"/>
    </customAttributes>
    <binFileFormat endianess="LITTLE"/>
    <channel name="doubled"/>
  </signalEntry>
  <valuesEntry id="rate.csv" sampleRate="1000" dataType="double" lsbValue="1" unit="/min" source="Beatmark">
    <customAttributes>
      <customAttribute key="beatmark.plugin" value="everything"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;beats.csv&quot;]"/>
      <customAttribute key="beatmark.basis" value="61337e35b01640d4"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
    <channel name="rate"/>
  </valuesEntry>
  <eventEntry id="proposed.csv" contentClass="ARTIFACT" sampleRate="250" source="Beatmark" typeLength="9" commentLength="7">
    <customAttributes>
      <customAttribute key="beatmark.signal" value="ecg.bin"/>
      <customAttribute key="beatmark.lead" value="0"/>
      <customAttribute key="beatmark.plugin" value="everything"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;beats.csv&quot;]"/>
      <customAttribute key="beatmark.basis" value="61337e35b01640d4"/>
      <customAttribute key="beatmark.digest" value="603489cf9afbaee2"/>
      <customAttribute key="beatmark.role" value="proposals"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
</unisens>
