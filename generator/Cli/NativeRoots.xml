<linker>
  <!-- The class of a shipped model is looked up by the model's name. -->
  <assembly fullname="ImperfectEpq.Models">
    <type fullname="ImperfectEpq.Models.*" preserve="nothing">
      <method name=".ctor" />
    </type>
  </assembly>
</linker>
