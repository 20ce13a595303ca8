namespace ImperfectEpq.Tests;

public sealed class HeaderTests
{
    [Theory]
    [InlineData("K ($);K($);k [EUR];K {$};K (old);K $;K, $;K in EUR;K per order;K/$", "K=7")]
    [InlineData("K*;K:;\"K\n($)\";K（円）;Ｋ;К;К (руб.)", "K=7")]
    [InlineData(
        "Order cost (K);Cost (K);Ordering [K];Order cost (K) [$];Order cost ($) (K);Order cost (K, $);(K);Order cost K;K: setup cost",
        "K=7"
    )]
    [InlineData("h [$/yr];h ($/unit/yr);Holding cost (h);Storage cost per year (h);h (incl. 19% VAT);h ($/m)", "h=7")]
    [InlineData("Annual demand (D);D (2024);D (units/yr);D (千克);D (m)", "D=7")]
    [InlineData("D (thousands);D ('000);D (000s);D (1,000 units);D (k);D in thousands;D (x1000)", "D=7000")]
    [InlineData("D '000;D (10^3);D (×10³);D (千個);Demand in thousands (D)", "D=7000")]
    [InlineData("K (k$);K ($K);K (Tsd. €);K ($000);K (тыс. руб.)", "K=7000")]
    [InlineData("K ($M);K (millions);K (Mio. €);K (百万円)", "K=7000000")]
    [InlineData("beta (%);β %;beta (per cent);beta (%/yr);Ausschuss (β) [%];beta (10^-2)", "beta=0.07")]
    [InlineData("rate (%)", "rate=7")]
    [InlineData("K2;h_old;Vitamin K;Lead time (h);Holding time (h);Width (D);K/D;ln(K);D class;old order cost K;K (a) and more", "-")]
    public void AHeaderSetsItsParameterOrPassesThrough(string headers, string expected) =>
        Assert.All(
            headers.Split(';'),
            header =>
                Assert.Equal(
                    expected,
                    Plan.Of(
                        $"item;{header};Q (units);{(header.StartsWith("rate", StringComparison.Ordinal) ? "D;h" : "rate;")}|a;7;;;"
                    ).Items
                )
        );

    [Theory]
    [InlineData("item,K ($),K|a,1,2", "K=2", "'K ($)' does not set K, because 'K' does.")]
    [InlineData("item,D,K,Lead time (h)|a,1,2,3", "D=1 K=2", "'Lead time (h)' does not set h, because its brackets may hold a unit.")]
    [InlineData("item,Demand (D),K,Höhe (h)|a,1,2,3", "D=1 K=2", "'Höhe (h)' does not set h")]
    [InlineData("item,Demand (D),Order cost (K),Lead time (h)|a,1,2,3", "D=1 K=2", "'Lead time (h)' does not set h")]
    [InlineData("Teil;Bedarf (D);Bestellkosten (K);Lagerkosten (h)|a;1;2;3", "D=1 K=2 h=3", "h from the column 'Lagerkosten (h)'")]
    [InlineData("item,D (thousands)|a,4.8", "D=4800", "The numbers of 'D (thousands)' are multiplied by 1000.")]
    [InlineData("item,beta (%)|a,5|b,5%", "beta=0.05 / beta=0.05", "divided by 100")]
    [InlineData("item,rate (%)|a,5|b,5%", "rate=5 / rate=5", "Defaults kept: D, K, h, beta.")]
    [InlineData("item,beta (%)|,%|a,5", "beta=0.05", "Row 2 ('%') was read as a part of the header.")]
    [InlineData("item,D,beta|Unit,thousands,%|a,2,5", "D=2000 beta=0.05", "multiplied by 1000")]
    [InlineData(",in thousands,|item,D,K|a,2,5", "D=2000 K=5", "multiplied by 1000")]
    [InlineData("item,D,Costs,|,,K,h|a,1,2,3", "D=1 K=2 h=3", "Row 1")]
    [InlineData("item,D,K,Costs|,,,h|a,1,2,3", "D=1 K=2 h=3", "Row 2")]
    [InlineData("item,Demand,Order cost|,(D),(K)|a,1,2", "D=1 K=2", "pass through: 'item'.")]
    [InlineData("item,D,K|,Annual demand,Order cost|,units,$|a,1,2", "D=1 K=2", "Rows 2 ('Annual demand') and 3 ('units')")]
    [InlineData("item,D,K,Lead time|,units,$,h|a,1,2,3", "D=1 K=2", "Defaults kept: h")]
    [InlineData(",Inputs,H,|item,D,low,high|a,1,2,3", "D=1", "pass through: 'item', 'low', 'high'.")]
    [InlineData("item,D,K|,Demand D,Order cost K|a,1,2", "D=1 K=2", "Row 2")]
    [InlineData("Plan,,|,D,K|a,1,2", "D=1 K=2", "pass through: 'column 1'.")]
    [InlineData("Plan|item,D|a,1|Page 1 of 2||Plan|item,D|b,2", "D=1 / D=2", "Row 7 ('item') was skipped as a repeat of the header.")]
    [InlineData("item,D,Costs,|,,K,h|a,1,2,3|item,D,Costs,|,,K,h|b,4,5,6", "D=1 K=2 h=3 / D=4 K=5 h=6", "Rows 4 ('item') and 5 ('K')")]
    [InlineData("item,D|a,1|item (continued),D|b,2", "D=1 / D=2", "repeat of the header")]
    [InlineData("item,D|a,１２", "D=12", "Read D")]
    [InlineData("item,D,K|,(000),$000|a,3,2", "D=3000 K=2000", "Row 2 ('(000)') was read as a part of the header.")]
    [InlineData(",Costs ($000),,|item,K,h,D|a,1,2,3", "D=3 K=1000 h=2000", "multiplied by 1000")]
    [InlineData("item,D,Costs in thousands,|,,K,h ($)|a,1,2,3", "D=1 K=2000 h=3", "multiplied by 1000")]
    [InlineData(",Costs ($000),|item,K (k$),h (cents)|a,1,2", "K=1000 h=0.02", "multiplied by 1000")]
    [InlineData("Plan (all amounts in thousands)|item,D|a,1", "D=1", "its scale is not applied")]
    public void HeadersAreReadWithANote(string table, string expected, string note)
    {
        var plan = Plan.Of(table);
        Assert.Equal(expected, plan.Items);
        Assert.Contains(note, plan.Notes);
    }

    [Theory]
    [InlineData("item,Annual demand,Setup|a,1,2", "annual  demand=D;Setup = K", "D=1 K=2")]
    [InlineData("item,D,K (old)|a,1,2", "K (old)=", "D=1")]
    [InlineData("item,K,New K|a,1,2", "New K=K", "K=2")]
    [InlineData("item,D,K|a,1,2", "D=K;K=D", "D=2 K=1")]
    [InlineData("Plan|item,a=b,Sales (thousands)|a,1,2", "a=b=K;Sales (thousands)=D", "D=2000 K=1")]
    [InlineData("item,h ($/1000)|a,1", "h ($/1000)=h", "h=1")]
    [InlineData("item,Plant 1000|a,3", "Plant 1000=D", "D=3")]
    [InlineData("item,2024,2025|a,1,2", "2025=D", "D=2")]
    [InlineData("Setup,35|item,D|a,1", "Setup=K", "D=1 K=35")]
    [InlineData("Sales,5|Setup,35", "Setup=K;Sales=D", "D=5 K=35")]
    public void AMapSaysWhatAHeaderStandsFor(string table, string map, string expected) =>
        Assert.Equal(expected, Plan.Of(table, map.Split(';')).Items);

    [Theory]
    [InlineData("item,K ($),Order cost (K)|a,1,2", null, "Columns 2 ('K ($)') and 3 ('Order cost (K)') both give 'K'.")]
    [InlineData("item,h ($ per 1000)|a,1", null, "EPQ113")]
    [InlineData("item,D (M)|a,1", null, "EPQ113")]
    [InlineData("item,MN demand (D)|a,1", null, "EPQ113")]
    [InlineData("item,D (千葉)|a,1", null, "EPQ113")]
    [InlineData("item,D,Sales|a,1,2", "Sale=K", "no column 'Sale' to map. Did you mean 'Sales'?")]
    [InlineData("item,Sales|a,1", "Demand=D", "It has 'item' and 'Sales'.")]
    [InlineData("item,Sales|a,1", "Sales=Q", "It is a decision")]
    [InlineData("item,Sales|a,1", "Sales", "HEADER=NAME")]
    public void AnUnclearHeaderIsRefused(string table, string? map, string message) =>
        Assert.Contains(message, Plan.Refusal(() => Plan.Of(table, map is null ? [] : [map])));

    [Fact]
    public void AResultThatIsReadAgainIsNotScaledAgain()
    {
        using var files = new Scratch();
        files.Write("lot.epq", Plan.Model);
        files.Write("items.csv", "item,D (thousands),beta (%),K\n,,,k$\na,4.8,5%,2\n");
        files.Run("solve ~/lot.epq --data ~/items.csv -o ~/out.csv").Exits(0);
        Assert.Equal("D=4800 K=2000 beta=0.05", Plan.Of(new DataFile(files.PathOf("out.csv"))).Items);
    }

    [Fact]
    public void AChecksTableIsReadInTheSameWay()
    {
        using var files = new Scratch();
        files.Write("t.csv", "K,200\n,\nh [$/yr],Lot size (Q),cost (thousands),cost(0)\n1,200,0.200,9\n4,100,0.400,9\n* Rounded\n");
        files.Write("paper.epq", Lots.Model + "check Lots\ntable \"1\" from \"t.csv\"\n");
        var json = files.Run("check ~/paper.epq --format json").Exits(0).Json;
        Assert.Equal(["agrees", "agrees", "agrees", "agrees"], json.At("results").Items().Select(item => item.Text("verdict")));
        Assert.Contains("Row 6 ('* Rounded') was skipped", json.At("unmatched").GetRawText());
    }
}
