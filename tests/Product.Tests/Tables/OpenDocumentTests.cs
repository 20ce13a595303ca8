using System.IO.Compression;

namespace ImperfectEpq.Tests;

public sealed class OpenDocumentTests
{
    private const string Namespaces = """
        xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:s="urn:oasis:names:tc:opendocument:xmlns:style:1.0"
        xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
        xmlns:n="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0"
        """;

    private const string Styles = $"""
        <o:document-styles {Namespaces}><o:styles>
          <n:number-style s:name="N1"><n:number n:grouping="true" n:display-factor="1000"/></n:number-style>
          <n:number-style s:name="N2"><n:number n:grouping="true"/></n:number-style>
          <n:number-style s:name="N3"><n:text>-</n:text><s:map s:condition="value()&gt;0" s:apply-style-name="N1"/></n:number-style>
          <s:style s:name="thousands" s:family="table-cell" s:data-style-name="N1"/>
        </o:styles></o:document-styles>
        """;

    [Theory]
    [InlineData("plain", null, "thousands", "D=12000")]
    [InlineData("thousands", null, null, "D=12000")]
    [InlineData("plain", "thousands", null, "D=12000")]
    [InlineData("plain", null, "inherits", "D=12000")]
    [InlineData("plain", null, "sections", "D=12000")]
    [InlineData("thousands", null, "plain", "D=12000000")]
    [InlineData("plain", null, null, "D=12000000")]
    [InlineData("plain", null, "circular", "D=12000000")]
    public void ANumberThatItsStyleShowsInThousandsIsNotScaledAgain(string column, string? row, string? cell, string expected)
    {
        var content = $"""
            <o:document-content {Namespaces}>
              <o:automatic-styles>
                <s:style s:name="plain" s:family="table-cell" s:parent-style-name="thousands" s:data-style-name="N2"/>
                <s:style s:name="inherits" s:family="table-cell" s:parent-style-name="thousands"/>
                <s:style s:name="sections" s:family="table-cell" s:data-style-name="N3"/>
                <s:style s:name="circular" s:family="table-cell" s:parent-style-name="circular"/>
              </o:automatic-styles>
              <o:body><o:spreadsheet><t:table t:name="Items">
                <t:table-column t:number-columns-repeated="2"/><t:table-column t:default-cell-style-name="{column}"/>
                <t:table-row>
                  <t:table-cell t:number-columns-repeated="2"/><t:table-cell o:value-type="string"><x:p>D (thousands)</x:p></t:table-cell>
                </t:table-row>
                <t:table-row {Attribute("default-cell-style-name", row)}>
                  <t:table-cell t:number-columns-repeated="2"/>
                  <t:table-cell {Attribute("style-name", cell)} o:value-type="float" o:value="12000"/>
                </t:table-row>
              </t:table></o:spreadsheet></o:body>
            </o:document-content>
            """;
        using var files = new Scratch();
        files.Write("parts/styles.xml", Styles);
        files.Write("parts/content.xml", content);
        ZipFile.CreateFromDirectory(files.PathOf("parts"), files.PathOf("plan.ods"));

        Assert.Equal(expected, Plan.Of(new DataFile(files.PathOf("plan.ods"))).Items);
    }

    private static string Attribute(string name, string? value) => value is null ? "" : $"t:{name}=\"{value}\"";
}
