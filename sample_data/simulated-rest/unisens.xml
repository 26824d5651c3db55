<?xml version="1.0" encoding="UTF-8"?>
<unisens xmlns="http://www.unisens.org/unisens2.0" version="2.0" measurementId="SIM01M1" timestampStart="1970-01-01T00:00:00.000" duration="60.0" comment="Simulated sensor-mat recording (rest, seed 1). No person was measured.">
  <customAttributes>
    <customAttribute key="simulated" value="true"/>
    <customAttribute key="protocol" value="rest"/>
    <customAttribute key="seed" value="1"/>
    <customAttribute key="personId" value="SIM01"/>
    <customAttribute key="age" value="44"/>
    <customAttribute key="height" value="161"/>
    <customAttribute key="weight" value="51"/>
    <customAttribute key="gender" value="F"/>
    <customAttribute key="beatmark.startUnknown" value="true"/>
  </customAttributes>
  <signalEntry id="EKG.bin" contentClass="ECG" comment="Simulated reference ECG" sampleRate="500" dataType="int16" lsbValue="0.0002" unit="mV" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="EKG"/>
  </signalEntry>
  <signalEntry id="kEKG.bin" contentClass="ECG" comment="Simulated capacitive ECG" sampleRate="500" dataType="int16" lsbValue="0.00015" unit="mV" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="kEKG"/>
  </signalEntry>
  <signalEntry id="PPGRueck.bin" contentClass="PPG" comment="Simulated PPG at the back" sampleRate="500" dataType="int16" lsbValue="0.0001" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="PPGRueck"/>
  </signalEntry>
  <signalEntry id="PPGOhr.bin" contentClass="PPG" comment="Simulated PPG ear clip" sampleRate="500" dataType="int16" lsbValue="0.0001" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="PPGOhr"/>
  </signalEntry>
  <signalEntry id="BKG.bin" contentClass="BCG" comment="Simulated ballistocardiogram" sampleRate="500" dataType="int16" lsbValue="0.0002" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="BKG"/>
  </signalEntry>
  <signalEntry id="PKG.bin" contentClass="PCG" comment="Simulated phonocardiogram" sampleRate="500" dataType="int16" lsbValue="0.0001" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="PKG"/>
  </signalEntry>
  <signalEntry id="RadarA.bin" contentClass="RADAR" comment="Simulated radar amplitude" sampleRate="500" dataType="int16" lsbValue="0.0001" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="RadarA"/>
  </signalEntry>
  <signalEntry id="RadarP.bin" contentClass="RADAR" comment="Simulated radar phase" sampleRate="500" dataType="int16" lsbValue="9.587672516830327e-05" unit="rad" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="RadarP"/>
  </signalEntry>
  <signalEntry id="RadarI.bin" contentClass="RADAR" comment="Simulated radar, in phase" sampleRate="500" dataType="int16" lsbValue="0.0001" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="RadarI"/>
  </signalEntry>
  <signalEntry id="RadarQ.bin" contentClass="RADAR" comment="Simulated radar, quadrature" sampleRate="500" dataType="int16" lsbValue="0.0001" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="RadarQ"/>
  </signalEntry>
  <signalEntry id="Atmung.bin" contentClass="RESP" comment="Simulated respiration belt" sampleRate="500" dataType="int16" lsbValue="0.0002" unit="V" source="Beatmark">
    <binFileFormat endianess="LITTLE"/>
    <channel name="Atmung"/>
  </signalEntry>
  <eventEntry id="EKG_Trig_A.csv" contentClass="TRIGGER" comment="True beats of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="beats"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Atmung_Resp_A.csv" contentClass="RESP" comment="True breaths of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="breaths"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_EKG.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_kEKG.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="9" commentLength="7">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_PPG.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_PPGOhr.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_BKG.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="9" commentLength="8">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_PKG.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_Radar.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Artefakt_Atmung.csv" contentClass="ARTIFACT" comment="True artefacts of the simulation" sampleRate="500" source="Beatmark" typeLength="1" commentLength="1">
    <customAttributes>
      <customAttribute key="beatmark.role" value="artefacts"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
  <eventEntry id="Phasen.csv" contentClass="MARKER" comment="True phases of the simulation" sampleRate="500" source="Beatmark" typeLength="5" commentLength="16">
    <customAttributes>
      <customAttribute key="beatmark.role" value="spans"/>
    </customAttributes>
    <csvFileFormat separator=";" decimalSeparator="."/>
  </eventEntry>
</unisens>
