<?xml version="1.0" encoding="UTF-8"?>
<unisens xmlns="http://www.unisens.org/unisens2.0" version="2.0" measurementId="m" timestampStart="2024-03-01T23:59:50.000">
<signalEntry id="ecg.bin" sampleRate="250" unit="mV" dataType="int16" lsbValue="0.001"><binFileFormat/><channel name="II"/><channel name="aVR"/></signalEntry>
<eventEntry id="beats.csv" sampleRate="1000" contentClass="TRIGGER"><csvFileFormat separator=";" decimalSeparator="."/></eventEntry>
  <eventEntry id="ecg_II_ecg.csv" contentClass="TRIGGER" sampleRate="250" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.signal" value="ecg.bin"/>
      <customAttribute key="beatmark.lead" value="0"/>
      <customAttribute key="beatmark.part" value="83d991e3"/>
      <customAttribute key="beatmark.digest" value="69eb34b21a36d7f0-19"/>
      <customAttribute key="beatmark.soleInput" value="0"/>
      <customAttribute key="beatmark.plugin" value="auto"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{&quot;explain&quot;: true}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;ecg.bin:aVR&quot;]"/>
      <customAttribute key="beatmark.slots" value="signals signals"/>
      <customAttribute key="beatmark.basis" value="3 - 2e618dedd4d74755 2e618dedd4d74755"/>
      <customAttribute key="beatmark.allFusions" value="8a1c1c89"/>
      <customAttribute key="beatmark.revision" value="3cdfa4e8a47d"/>
      <customAttribute key="beatmark.role" value="beats"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="ecg_aVR_ecg.csv" contentClass="TRIGGER" sampleRate="250" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.signal" value="ecg.bin"/>
      <customAttribute key="beatmark.lead" value="1"/>
      <customAttribute key="beatmark.part" value="3161d352"/>
      <customAttribute key="beatmark.digest" value="69eb34b21a36d7f0-19"/>
      <customAttribute key="beatmark.soleInput" value="1"/>
      <customAttribute key="beatmark.plugin" value="auto"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{&quot;explain&quot;: true}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;ecg.bin:aVR&quot;]"/>
      <customAttribute key="beatmark.slots" value="signals signals"/>
      <customAttribute key="beatmark.basis" value="3 - 2e618dedd4d74755 2e618dedd4d74755"/>
      <customAttribute key="beatmark.allFusions" value="55bf9ac8"/>
      <customAttribute key="beatmark.revision" value="aa413d86fa8f"/>
      <customAttribute key="beatmark.role" value="beats"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <valuesEntry id="Auto_fusion_trust.csv" contentClass="TRUST" sampleRate="1000" dataType="double" lsbValue="1" source="Beatmark">
    <customAttributes>
      <customAttribute key="beatmark.explanation" value="3cf462612ce62044"/>
      <customAttribute key="beatmark.trusted" value="[[&quot;ecg.bin&quot;, 0], [&quot;ecg.bin&quot;, 1]]"/>
      <customAttribute key="beatmark.plugin" value="auto"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{&quot;explain&quot;: true}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;ecg.bin:aVR&quot;]"/>
      <customAttribute key="beatmark.slots" value="signals signals"/>
      <customAttribute key="beatmark.basis" value="3 - 2e618dedd4d74755 2e618dedd4d74755"/>
      <customAttribute key="beatmark.allFusions" value="596e4b0d"/>
      <customAttribute key="beatmark.revision" value="40f4578b4522"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
    <channel name="ecg_II"/>
    <channel name="ecg_aVR"/>
  </valuesEntry>
  <customEntry id="Auto_fusion_why.zip" contentClass="EXPLANATION">
    <customAttributes>
      <customAttribute key="beatmark.explanation" value="3cf462612ce62044"/>
      <customAttribute key="beatmark.plugin" value="auto"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{&quot;explain&quot;: true}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;ecg.bin:aVR&quot;]"/>
      <customAttribute key="beatmark.slots" value="signals signals"/>
      <customAttribute key="beatmark.basis" value="3 - 2e618dedd4d74755 2e618dedd4d74755"/>
      <customAttribute key="beatmark.allFusions" value="40af157b"/>
      <customAttribute key="beatmark.revision" value="ea694fa8e99f"/>
    </customAttributes>
    <customFileFormat fileFormatName="zip"/>
  </customEntry>
  <eventEntry id="Auto_fusion.csv" contentClass="TRIGGER" sampleRate="250" source="Beatmark" typeLength="1" commentLength="19">
    <customAttributes>
      <customAttribute key="beatmark.signal" value="ecg.bin"/>
      <customAttribute key="beatmark.lead" value="0"/>
      <customAttribute key="beatmark.part" value="66ba25fa"/>
      <customAttribute key="beatmark.digest" value="bf62e61311958191-19"/>
      <customAttribute key="beatmark.explanation" value="3cf462612ce62044"/>
      <customAttribute key="beatmark.plugin" value="auto"/>
      <customAttribute key="beatmark.pluginVersion" value="1"/>
      <customAttribute key="beatmark.parameters" value="{&quot;explain&quot;: true}"/>
      <customAttribute key="beatmark.inputs" value="[&quot;ecg.bin:II&quot;, &quot;ecg.bin:aVR&quot;]"/>
      <customAttribute key="beatmark.slots" value="signals signals"/>
      <customAttribute key="beatmark.basis" value="3 - 2e618dedd4d74755 2e618dedd4d74755"/>
      <customAttribute key="beatmark.allFusions" value="3346f8d0"/>
      <customAttribute key="beatmark.revision" value="0e3052f630fe"/>
      <customAttribute key="beatmark.role" value="beats"/>
      <customAttribute key="beatmark.suggestedLabels" value="250..4750:62c374ee"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <customEntry id="count.csv" contentClass="TABLE">
    <customAttributes>
      <customAttribute key="beatmark.plugin" value="count"/>
      <customAttribute key="beatmark.revision" value="004191cc18e2"/>
    </customAttributes>
    <customFileFormat fileFormatName="csv"/>
  </customEntry>
  <customEntry id="count.plots.json" contentClass="PLOTS">
    <customAttributes>
      <customAttribute key="beatmark.plugin" value="count"/>
      <customAttribute key="beatmark.revision" value="7da12e1f378e"/>
    </customAttributes>
    <customFileFormat fileFormatName="json"/>
  </customEntry>
</unisens>
