<?xml version="1.0" encoding="UTF-8"?>
<!-- A reconstruction of the PER and TIM clock of
     Leloup and Goldbeter (1999), in 24 reactions.
     Its parameter values are illustrative. -->
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
<model id="circadian_clock">
<listOfFunctionDefinitions>
  <functionDefinition id="saturating">
    <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda>
      <bvar><ci>S</ci></bvar><bvar><ci>V</ci></bvar><bvar><ci>K</ci></bvar>
      <apply><divide/><apply><times/><ci>V</ci><ci>S</ci></apply><apply><plus/><ci>K</ci><ci>S</ci></apply></apply>
    </lambda></math>
  </functionDefinition>
  <functionDefinition id="repressed">
    <math xmlns="http://www.w3.org/1998/Math/MathML"><lambda>
      <bvar><ci>R</ci></bvar><bvar><ci>V</ci></bvar><bvar><ci>K</ci></bvar><bvar><ci>n</ci></bvar>
      <apply><divide/><apply><times/><ci>V</ci><apply><power/><ci>K</ci><ci>n</ci></apply></apply><apply><plus/><apply><power/><ci>K</ci><ci>n</ci></apply><apply><power/><ci>R</ci><ci>n</ci></apply></apply></apply>
    </lambda></math>
  </functionDefinition>
</listOfFunctionDefinitions>
<listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
<listOfSpecies>
  <species id="MP" compartment="cell" initialConcentration="0"/>
  <species id="P0" compartment="cell" initialConcentration="0"/>
  <species id="P1" compartment="cell" initialConcentration="0"/>
  <species id="P2" compartment="cell" initialConcentration="0"/>
  <species id="MT" compartment="cell" initialConcentration="0"/>
  <species id="T0" compartment="cell" initialConcentration="0"/>
  <species id="T1" compartment="cell" initialConcentration="0"/>
  <species id="T2" compartment="cell" initialConcentration="0"/>
  <species id="C" compartment="cell" initialConcentration="0"/>
  <species id="CN" compartment="cell" initialConcentration="0"/>
</listOfSpecies>
<listOfReactions>
  <reaction id="per_transcription" reversible="false">
    <listOfProducts><speciesReference species="MP"/></listOfProducts>
    <listOfModifiers><modifierSpeciesReference species="CN"/></listOfModifiers>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>repressed</ci><ci>CN</ci><ci>vs</ci><ci>KI</ci><ci>n</ci></apply>
      </math>
      <listOfParameters><parameter id="vs" value="1"/><parameter id="KI" value="1"/><parameter id="n" value="4"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per_mRNA_decay" reversible="false">
    <listOfReactants><speciesReference species="MP"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><plus/><apply><ci>saturating</ci><ci>MP</ci><ci>vm</ci><ci>Km</ci></apply><apply><times/><ci>kd</ci><ci>MP</ci></apply></apply>
      </math>
      <listOfParameters><parameter id="vm" value="0.7"/><parameter id="Km" value="0.2"/><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per_translation" reversible="false">
    <listOfProducts><speciesReference species="P0"/></listOfProducts>
    <listOfModifiers><modifierSpeciesReference species="MP"/></listOfModifiers>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>ks</ci><ci>MP</ci></apply>
      </math>
      <listOfParameters><parameter id="ks" value="0.9"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per_phosphorylation1" reversible="false">
    <listOfReactants><speciesReference species="P0"/></listOfReactants>
    <listOfProducts><speciesReference species="P1"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>P0</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="8"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per_dephosphorylation1" reversible="false">
    <listOfReactants><speciesReference species="P1"/></listOfReactants>
    <listOfProducts><speciesReference species="P0"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>P1</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="1"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per_phosphorylation2" reversible="false">
    <listOfReactants><speciesReference species="P1"/></listOfReactants>
    <listOfProducts><speciesReference species="P2"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>P1</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="8"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per_dephosphorylation2" reversible="false">
    <listOfReactants><speciesReference species="P2"/></listOfReactants>
    <listOfProducts><speciesReference species="P1"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>P2</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="1"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per0_decay" reversible="false">
    <listOfReactants><speciesReference species="P0"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>kd</ci><ci>P0</ci></apply>
      </math>
      <listOfParameters><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per1_decay" reversible="false">
    <listOfReactants><speciesReference species="P1"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>kd</ci><ci>P1</ci></apply>
      </math>
      <listOfParameters><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="per2_decay" reversible="false">
    <listOfReactants><speciesReference species="P2"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><plus/><apply><ci>saturating</ci><ci>P2</ci><ci>vd</ci><ci>Kd</ci></apply><apply><times/><ci>kd</ci><ci>P2</ci></apply></apply>
      </math>
      <listOfParameters><parameter id="vd" value="2"/><parameter id="Kd" value="0.2"/><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim_transcription" reversible="false">
    <listOfProducts><speciesReference species="MT"/></listOfProducts>
    <listOfModifiers><modifierSpeciesReference species="CN"/></listOfModifiers>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>repressed</ci><ci>CN</ci><ci>vs</ci><ci>KI</ci><ci>n</ci></apply>
      </math>
      <listOfParameters><parameter id="vs" value="1"/><parameter id="KI" value="1"/><parameter id="n" value="4"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim_mRNA_decay" reversible="false">
    <listOfReactants><speciesReference species="MT"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><plus/><apply><ci>saturating</ci><ci>MT</ci><ci>vm</ci><ci>Km</ci></apply><apply><times/><ci>kd</ci><ci>MT</ci></apply></apply>
      </math>
      <listOfParameters><parameter id="vm" value="0.7"/><parameter id="Km" value="0.2"/><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim_translation" reversible="false">
    <listOfProducts><speciesReference species="T0"/></listOfProducts>
    <listOfModifiers><modifierSpeciesReference species="MT"/></listOfModifiers>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>ks</ci><ci>MT</ci></apply>
      </math>
      <listOfParameters><parameter id="ks" value="0.9"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim_phosphorylation1" reversible="false">
    <listOfReactants><speciesReference species="T0"/></listOfReactants>
    <listOfProducts><speciesReference species="T1"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>T0</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="8"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim_dephosphorylation1" reversible="false">
    <listOfReactants><speciesReference species="T1"/></listOfReactants>
    <listOfProducts><speciesReference species="T0"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>T1</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="1"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim_phosphorylation2" reversible="false">
    <listOfReactants><speciesReference species="T1"/></listOfReactants>
    <listOfProducts><speciesReference species="T2"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>T1</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="8"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim_dephosphorylation2" reversible="false">
    <listOfReactants><speciesReference species="T2"/></listOfReactants>
    <listOfProducts><speciesReference species="T1"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><ci>saturating</ci><ci>T2</ci><ci>V</ci><ci>K</ci></apply>
      </math>
      <listOfParameters><parameter id="V" value="1"/><parameter id="K" value="2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim0_decay" reversible="false">
    <listOfReactants><speciesReference species="T0"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>kd</ci><ci>T0</ci></apply>
      </math>
      <listOfParameters><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim1_decay" reversible="false">
    <listOfReactants><speciesReference species="T1"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>kd</ci><ci>T1</ci></apply>
      </math>
      <listOfParameters><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="tim2_decay" reversible="false">
    <listOfReactants><speciesReference species="T2"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><plus/><apply><ci>saturating</ci><ci>T2</ci><ci>vd</ci><ci>Kd</ci></apply><apply><times/><ci>kd</ci><ci>T2</ci></apply></apply>
      </math>
      <listOfParameters><parameter id="vd" value="2"/><parameter id="Kd" value="0.2"/><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="association" reversible="true">
    <listOfReactants><speciesReference species="P2"/><speciesReference species="T2"/></listOfReactants>
    <listOfProducts><speciesReference species="C"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><minus/><apply><times/><ci>k3</ci><ci>P2</ci><ci>T2</ci></apply><apply><times/><ci>k4</ci><ci>C</ci></apply></apply>
      </math>
      <listOfParameters><parameter id="k3" value="1.2"/><parameter id="k4" value="0.6"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="transport" reversible="true">
    <listOfReactants><speciesReference species="C"/></listOfReactants>
    <listOfProducts><speciesReference species="CN"/></listOfProducts>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><minus/><apply><times/><ci>k1</ci><ci>C</ci></apply><apply><times/><ci>k2</ci><ci>CN</ci></apply></apply>
      </math>
      <listOfParameters><parameter id="k1" value="0.6"/><parameter id="k2" value="0.2"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="C_decay" reversible="false">
    <listOfReactants><speciesReference species="C"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>kd</ci><ci>C</ci></apply>
      </math>
      <listOfParameters><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
  <reaction id="CN_decay" reversible="false">
    <listOfReactants><speciesReference species="CN"/></listOfReactants>
    <kineticLaw>
      <math xmlns="http://www.w3.org/1998/Math/MathML">
        <apply><times/><ci>kd</ci><ci>CN</ci></apply>
      </math>
      <listOfParameters><parameter id="kd" value="0.01"/></listOfParameters>
    </kineticLaw>
  </reaction>
</listOfReactions>
</model>
</sbml>
