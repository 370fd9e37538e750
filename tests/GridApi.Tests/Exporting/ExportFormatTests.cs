using System.Text.Json;
using System.Xml;
using ClosedXML.Excel;

namespace GridApi.Tests.Exporting;

public sealed class ExportFormatTests(ExportDatabase data) : IClassFixture<ExportDatabase>
{
    private static readonly string[] Pieces =
    [
        "=1+1", "+", "-20", "@", "\t", "\r", "\n", "\r\n", ",", ";", "\"", "'", " ", "\\", "\\.", "<t>", "&amp;", "]]>", "_x0041_",
        "_x000D", "_", "x", "\u0001", "\u001f", "\u007f", "\u0085", "\u2028", "\ufffe", "\uffff", "é", "😀", "007", "TRUE",
    ];

    [Fact]
    public async Task Hostile_text_reads_back_from_every_format()
    {
        var random = new Random(5);
        string?[] texts =
            [null, "", .. Pieces, .. Enumerable.Range(0, 600).Select(_ => string.Concat(random.GetItems(Pieces, random.Next(2, 7))))];
        await FillAsync(texts);

        Assert.Equal(
            texts.Select(text => text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text),
            await (await ExportAsync("texts", "csv")).ReadCsvTextsAsync(data.Database));
        Assert.Equal(texts, (await ExportAsync("texts", "ndjson")).Lines.Select(line => line.GetProperty("body").GetString()));
        Assert.Equal(
            texts.Select(text => (text ?? "").Replace("\r\n", "\n").Replace('\r', '\n')
                .Replace('\u0001', '␁').Replace('\u001f', '␟').Replace('\ufffe', '\ufffd').Replace('\uffff', '\ufffd')),
            await ReadXlsxTextsAsync());
    }

    [Fact]
    public async Task Only_XLSX_cuts_a_long_cell_and_never_inside_a_character()
    {
        var nearly = new string('a', 32_765);
        string[] texts = [nearly + "bc", nearly + "bcd", nearly + "😀d", new('€', 200_000), new('\u0001', 32_767)];
        await FillAsync(texts);

        Assert.Equal(
            [texts[0], nearly + "b…", nearly + "…", new string('€', 32_766) + "…", new('␁', 32_767)], await ReadXlsxTextsAsync());
        Assert.Equal(texts, await (await ExportAsync("texts", "csv")).ReadCsvTextsAsync(data.Database));
    }

    [Fact]
    public async Task CSV_defuses_text_and_headers_but_not_numbers()
    {
        var file = await Download.OfAsync(
            data.Server,
            "typed",
            """{"keys": [1, 2], "fields": "big,amount,ratio,at,span,doc.a,doc.n,tags"}""");

        Assert.Equal(
            "\ufeffid,big,amount,ratio,at,span,doc.a,doc.n,tags\r\n" +
            "1,-20,-12.50,0.30000000000000004,2024-07-01T22:30:00Z,\"'-1 days\",\"'=1\",-2,\"[\"\"a\"\",\"\"b c\"\"]\"\r\n" +
            "2,1234567890123456,0.1234567890123456,\"'-Infinity\",infinity,,,,[]\r\n",
            file.Text);
        Assert.Equal("\ufeff\"'=n\"\r\n1\r\n", (await ExportAsync("keyless", "csv")).Text);
    }

    [Fact]
    public async Task XLSX_cells_are_typed_unless_Excel_would_change_them()
    {
        using var book = (await Download.OfAsync(data.Server, "typed", new { format = "xlsx", timeZone = "Europe/Paris" })).OpenWorkbook();
        XLCellValue[] Row(int number) => [.. Enumerable.Range(2, 8).Select(column => book.Worksheet(1).Cell(number, column).Value)];
        var blank = Blank.Value;

        Assert.Equal(
            [
                -20, -12.5, 0.30000000000000004, true, new DateTime(2024, 2, 29),
                new DateTime(2024, 7, 2, 0, 30, 0), new DateTime(2024, 7, 1, 22, 30, 0), new TimeSpan(13, 30, 0),
            ],
            Row(2));
        Assert.Equal(
            ["1234567890123456", "0.1234567890123456", "-Infinity", false, "1899-12-31", "infinity", "+010000-01-01T00:00:00"],
            Row(3)[..7]);
        Assert.Equal(
            [
                blank, $"0.{new string('0', 399)}1", "5E-324", blank, new DateTime(9999, 12, 31),
                new DateTime(2024, 1, 1, 23, 30, 0), "0000-01-01T00:00:00", blank,
            ],
            Row(4));
        Assert.Equal("""["2024-01-01 00:00:00+00",)""", book.Worksheet(1).Cell(2, 13).GetText());
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(400, 1)]
    [InlineData(401, 2)]
    [InlineData(1000, 3)]
    public async Task XLSX_goes_on_in_further_sheets_each_with_a_frozen_header(int rows, int sheets)
    {
        using var book = (await Download.OfAsync(data.Server, "items", new { format = "short", filter = $"id <= {rows}" })).OpenWorkbook();

        Assert.Equal(new[] { "items", "items (2)", "items (3)" }.Take(sheets), book.Worksheets.Select(sheet => sheet.Name));
        Assert.All(book.Worksheets, sheet => Assert.Equal((1, "id"), (sheet.SheetView.SplitRow, sheet.Cell(1, 1).GetText())));
        Assert.Equal(
            Enumerable.Range(1, rows),
            book.Worksheets.SelectMany(sheet => sheet.Column(1).CellsUsed().Skip(1)).Select(cell => cell.GetValue<int>()));
    }

    [Theory]
    [InlineData("History", "History rows", "History.xlsx")]
    [InlineData(
        "'a/b\\[é]:*?\"; x=\r\n and a name that goes on and on'",
        "a b  é    \"; x=   and a",
        "_a_b__é_______x____and_a_name_that_goes_on_and_on_.xlsx")]
    public async Task Any_grid_name_makes_a_valid_sheet_and_file_name(string grid, string sheet, string file)
    {
        using var reply = await data.Server.Http.GetAsync(Harness.TestServer.PathOf(grid, "export?format=xlsx"));
        using var book = new Download(await reply.Content.ReadAsByteArrayAsync()).OpenWorkbook();
        var disposition = reply.Content.Headers.ContentDisposition!;

        Assert.Equal((sheet, "attachment", file), (book.Worksheet(1).Name, disposition.DispositionType, disposition.FileNameStar));
    }

    [Fact]
    public async Task NDJSON_has_the_rows_of_a_window_one_on_each_line() =>
        Assert.Equal((await data.Server.QueryAsync("typed")).Rows, (await ExportAsync("typed", "ndjson")).Lines, JsonElement.DeepEquals);

    [Fact]
    public async Task GeoJSON_has_a_feature_for_each_row()
    {
        var request = """{"format": "geojson", "keys": [50, 51], "fields": ["name"]}""";
        var features = (await Download.OfAsync(data.Server, "items", request)).Features;

        Assert.Equal(2, features.Length);
        Assert.Equal(
            """{"type":"Feature","id":50,"geometry":{"type":"Point","coordinates":[0.5,1]},"properties":{"id":50,"name":"item 50"}}""",
            features[0].GetRawText());
        Assert.Equal(
            """{"type":"Feature","id":"[1,\"x\"]","geometry":null,"properties":{"a":1,"b":"x"}}""",
            (await ExportAsync("pairs", "geojson")).Features[0].GetRawText());
        Assert.Empty((await Download.OfAsync(data.Server, "items", """{"format": "geojson", "keys": []}""")).Features);
    }

    private Task<Download> ExportAsync(string grid, string format) => Download.OfAsync(data.Server, grid, new { format });

    private async Task FillAsync(string?[] texts)
    {
        await data.Database.ExecuteAsync("truncate texts");
        await data.Database.ExecuteAsync("insert into texts select id, body from unnest($1) with ordinality as sent(body, id)", [texts]);
    }

    private async Task<List<string>> ReadXlsxTextsAsync()
    {
        using var book = (await ExportAsync("texts", "xlsx")).OpenWorkbook();
        var cells = book.Worksheet(1).RowsUsed().Skip(1).Select(row => row.Cell(2)).ToList();
        Assert.DoesNotContain(cells, cell => cell.HasFormula);

        // ClosedXML leaves the format's _xHHHH_ escapes in an inline string, where Excel decodes them.
        return cells.ConvertAll(cell => cell.Value.IsBlank ? "" : XmlConvert.DecodeName(cell.GetText()));
    }
}
