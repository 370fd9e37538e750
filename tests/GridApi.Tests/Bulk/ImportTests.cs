using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using GridApi.Tests.Pooling;

namespace GridApi.Tests.Bulk;

public sealed class ImportTests(Warehouse warehouse) : IClassFixture<Warehouse>, IAsyncLifetime
{
    private const string Upsert = "?mode=upsert";
    private const string Clean = "name,quantity,price,made\nZoë,1200,12.5,2024-04-03\nnut,,,\n";
    private const string CleanRows = "Zoë 1200 12.500 2024-04-03|nut 1";

    public static TheoryData<string> Grids => ["parts", "each"];

    private TestServer Server => warehouse.Server;

    public async ValueTask InitializeAsync() => await warehouse.ResetAsync();

    public ValueTask DisposeAsync() => default;

    [Theory]
    [MemberData(nameof(Grids))]
    public async Task An_upsert_inserts_updates_and_leaves_alone(string grid)
    {
        const string File = "id,name,quantity,total\n1,part 1,1,2\n2,renamed,2,4\n3,part 3,30,6\n9,part 9,9,18\n,new,5,\n50,given,6,\n";
        var before = await warehouse.VersionsAsync();
        Assert.Equal((2, 2, 2), (await Server.ImportAsync(grid, File, Upsert + "&dryRun=true")).Counts());
        Assert.Equal(before, await warehouse.VersionsAsync());

        var reply = await Server.ImportAsync(grid, File, Upsert);
        Assert.Equal((2, 2, 2), reply.Counts());
        Assert.Contains("'total' was skipped", Assert.Single(reply["warnings"].EnumerateArray()).GetString());
        Assert.Equal([2, 3, 50, 101], await warehouse.IdsAsync("(name, quantity) in (('renamed', 2), ('part 3', 30), ('new', 5), ('given', 6))"));
    }

    [Theory]
    [InlineData(Clean, "")]
    [InlineData("quantity, name, price, made\n1200, Zoë, 12.5, 2024-04-03\n, nut, , ", "")]
    [InlineData("\uFEFFname;quantity;price;made\r\nZoë;1200;12,5;2024-04-03\r\nnut;;;", "")]
    [InlineData("name\tquantity\tprice\tmade\rZoë\t1 200\t12.5\t3 April 2024\rnut\t\t\t\r", "")]
    [InlineData("Stock, by name\n\n Part Name ,QUANTITY,Price,made,\n\nZoë, 1200 ,12.50,2024/4/3,\n,,,,\nnut, , ,,\n\n", "")]
    [InlineData("sep=;\n\"name\";\"quantity\";\"price\";\"made\"\n\"Zoë\";\"1.200\";\"12,5\";\"03.04.2024\"\n\"nut\";\"\";\"\";\"\"", "de-DE")]
    [InlineData("name,quantity,price,made\nZoë,\"1,200\",12.5,04/03/2024\nnut,,,", "en-US")]
    [InlineData("name,quantity,price,made\nZoë,\"1,200\",12.5,03/04/2024\nnut,,,", "en-GB")]
    public async Task A_file_as_people_save_it_gives_the_clean_rows(string file, string locale)
    {
        Assert.Equal((2, 0, 0), (await Server.ImportAsync("parts", file, $"?locale={locale}")).Counts());
        Assert.Equal(CleanRows, await NewRowsAsync());
    }

    [Theory]
    [InlineData("'name','quantity','state'\n'','1',''", "null")]
    [InlineData("'name','quantity','state'\n'',1,''", "''")]
    [InlineData("name,quantity,state\n'','1',''", "''")]
    public async Task Two_quotes_are_the_empty_text_unless_every_cell_is_quoted(string file, string state)
    {
        Assert.Equal((1, 0, 0), (await Server.ImportAsync("parts", file.Replace('\'', '"'))).Counts());
        Assert.Single(await warehouse.IdsAsync($"name = '' and state is not distinct from {state}"));
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16", false)]
    [InlineData("latin1", false)]
    public async Task The_encoding_is_found(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(200, (await Server.ImportAsync("parts", [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Clean)])).Status);
        Assert.Equal(CleanRows, await NewRowsAsync());
    }

    [Theory]
    [InlineData("name,made\na,03/04/2024", "", "line[2].made", "'locale'")]
    [InlineData("name,price\na,\"1,234\"", "", "line[2].price", "'locale'")]
    [InlineData("name;price\na;1.234", "", "line[2].price", "'locale'")]
    [InlineData("name,price\na,1.234\nb,\"2,5\"", "", "line[2].price", "'locale'")]
    [InlineData("name,quantity\na,1.000", "", "line[2].quantity", "'locale'")]
    [InlineData("name;price\na;12.5", "?locale=de-DE", "line[2].price", "'locale' de-DE")]
    [InlineData("name,made\na,13/04/2024", "?locale=en-US", "line[2].made", "'locale' en-US")]
    [InlineData("title\n\nname,prize\na,1", "", "line[3].prize", "'price'")]
    [InlineData("name,Part name\na,b", "", "line[1].Part name", "same field")]
    [InlineData("name,price\na,1,5", "", "line[2]", "no header")]
    [InlineData("name,price\na", "", "line[2]", "ends after 1")]
    [InlineData("name,price\n5\" nail,1\n6\" nail,2", "", "line[2]", "quote")]
    [InlineData("name\n\"open", "", "line[2]", "quote")]
    [InlineData("name\na\0b", "", "line[2].name", "NUL")]
    [InlineData("price\n1", "", "line[2].name", "needs a value")]
    [InlineData("", "", "line[1]", "empty")]
    [InlineData("name\na", Upsert, "mode", "'id'")]
    [InlineData("id,name\n1,a\n1,b", Upsert, "line[3].id", "Line 2")]
    [InlineData("id,price\n10,3", Upsert, "line[2].price", "read-only")]
    public async Task What_is_unclear_is_refused_at_its_place(string file, string query, string path, string words) =>
        (await Server.ImportAsync("parts", file, query)).AssertProblem(422, "invalid_row", path, words);

    [Theory]
    [MemberData(nameof(Grids))]
    public async Task Bad_cells_are_listed_by_the_line_that_an_editor_shows(string grid)
    {
        var reply = await Server.ImportAsync(grid, "name,quantity,price\n\"two\nlines\",1,1\n\nb,-1,0.0001\nc,2,2\nd,x,2\n");
        reply.AssertCells("line[5].quantity", "line[5].price", "line[7].quantity");
        Assert.Empty(await warehouse.IdsAsync("id > 10"));
    }

    [Fact]
    public async Task At_most_100_are_listed()
    {
        var reply = await Server.ImportAsync("parts", "name,quantity\n" + string.Concat(Enumerable.Repeat("a,x\n", 5000)));
        reply.AssertCells([.. Enumerable.Range(2, 100).Select(line => $"line[{line}].quantity")]);
    }

    [Fact]
    public async Task The_rows_that_the_database_refuses_are_found_among_thousands()
    {
        var lines = Enumerable.Range(2, 4500).Select(line => $"n{(line == 4400 ? 3 : line)},{(line == 700 ? 6000 : 1)},{(line == 2500 ? 9 : 1)}\n");
        var reply = await Server.ImportAsync("parts", "name,price,shelf_id\n" + string.Concat(lines));
        reply.AssertCells("line[700].price", "line[2500].shelf_id", "line[4400].name");
        Assert.Empty(await warehouse.IdsAsync("id > 10"));
    }

    [Fact]
    public async Task The_row_filter_fills_in_new_rows_and_keeps_all_inside()
    {
        (await Server.ImportAsync("first_shelf", "name,shelf_id\na,1\nb,2")).AssertProblem(403, "forbidden", "line[3]");
        (await Server.ImportAsync("first_shelf", "id,shelf_id\n2,1\n4,2", Upsert)).AssertProblem(403, "forbidden", "line[3]");
        (await Server.ImportAsync("first_shelf", "id,name\n1,stolen", Upsert)).AssertProblem(409, "conflict", "line[2].id");
        Assert.Equal((1, 0, 0), (await Server.ImportAsync("first_shelf", "id,name\n20,a")).Counts());
        Assert.Equal([20], await warehouse.IdsAsync("id > 10 and shelf_id = 1"));
    }

    [Fact]
    public async Task A_read_only_row_cannot_be_changed() =>
        (await Server.ImportAsync("parts", "id,quantity\n9,1", Upsert)).AssertProblem(403, "forbidden", "line[2]");

    [Fact]
    public async Task A_workbook_gives_its_date_cells_and_the_numbers_that_it_shows()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Notes").Cell(1, 1).Value = "Read me";
        var sheet = book.AddWorksheet("Stock");
        sheet.Cell(1, 1).Value = "Stock in May";
        sheet.Cell(3, 2).InsertData(new object[][]
        {
            ["Part name", "price", "made", "seen"],
            [7, 0.1 + 0.2, new DateTime(2024, 4, 3), new DateTime(2024, 7, 1, 12, 30, 0)],
        });
        sheet.Cell(4, 2).Style.NumberFormat.Format = "00000";
        Task<Reply> ImportAsync()
        {
            var file = new MemoryStream();
            book.SaveAs(file);
            return Server.ImportAsync("parts", file.ToArray(), "?timeZone=Europe/Paris", "xlsx");
        }

        var reply = await ImportAsync();
        Assert.Contains("'Notes' was skipped", reply["warnings"][0].GetString());
        Assert.Equal("00007 1 0.300 2024-04-03", await NewRowsAsync());
        Assert.Single(await warehouse.IdsAsync("seen = '2024-07-01 10:30Z'"));

        sheet.Cell(6, 3).Value = XLError.DivisionByZero;
        (await ImportAsync()).AssertCells("line[6]");
    }

    [Fact]
    public async Task Json_rows_may_each_have_other_members()
    {
        const string Lines = "{'name': 'Zoë', 'quantity': 1200, 'price': 12.5, 'made': '2024-04-03'}\r\n\n{'name': 'nut'}\n{'id': 1, 'state': 'new'}";
        Assert.Equal((2, 1, 0), (await Server.ImportAsync("parts", Writes.Quoted(Lines), Upsert, "ndjson")).Counts());
        Assert.Equal(CleanRows, await NewRowsAsync());
        Assert.Equal([1], await warehouse.IdsAsync("state = 'new' and name = 'part 1'"));
        (await Server.ImportAsync("parts", Writes.Quoted("{'name': 'a'}\n{'nam': 'b'}\n[]"), "", "ndjson")).AssertCells("line[2].nam", "line[3]");
        (await Server.ImportAsync("parts", Writes.Quoted("{'name': 'a'}\n\n{'name' 'b'}"), "", "ndjson")).AssertCells("line[3]");
    }

    [Fact]
    public async Task A_feature_s_geometry_goes_to_one_field_in_that_field_s_system()
    {
        var file = Writes.Quoted("""
            {'type': 'FeatureCollection', 'features': [
            {'type': 'Feature', 'id': 4, 'geometry': {'type': 'Point', 'coordinates': [90, 0]}, 'properties': {'name': 'east'}}]}
            """);
        (await Server.ImportAsync("sites", file, "", "geojson")).AssertProblem(422, "invalid_row", "line[2].geometry", "Feature 1", "'field'");
        (await Server.ImportAsync("sites", file, "?field=outline", "geojson")).AssertCells("line[2].outline");
        Assert.Equal((1, 0, 0), (await Server.ImportAsync("sites", file, "?field=place", "geojson")).Counts());
        Assert.Equal(10_018_754, await warehouse.Database.ScalarAsync<int>("select ST_X(place)::int from sites where id = 4"));
        (await Server.ImportAsync("sites", file[..^2], "?field=place", "geojson")).AssertCells("line[2]");
    }

    [Fact]
    public async Task The_limits_hold_also_once_unpacked()
    {
        Assert.Equal(200, (await Server.ImportAsync("few", $"name,state\na,{new string('x', 1000)}")).Status);
        (await Server.ImportAsync("few", "name\nb\nc\nd\ne")).AssertLimit("importRows");
        (await Server.ImportAsync("few", new string('x', 100_001))).AssertProblem(413, "limit_exceeded", null, "importBytes");

        var packed = new MemoryStream();
        await using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            await using var entry = await zip.CreateEntry("xl/sharedStrings.xml").OpenAsync();
            await entry.WriteAsync(new byte[200_000]);
        }

        (await Server.ImportAsync("few", packed.ToArray(), "", "xlsx")).AssertProblem(413, "limit_exceeded", null, "unpacked");
    }

    [Fact]
    public async Task A_file_of_another_type_is_refused()
    {
        (await Server.PostAsync(TestServer.PathOf("parts", "import"), new StringContent(Clean))).AssertProblem(415, "unsupported_media_type");
        (await Server.ImportAsync("parts", Clean, "", "xlsx")).AssertProblem(422, "invalid_row", "$", "workbook");
        (await Server.ImportAsync("parts", Clean, "?locale=no-such-place")).AssertInvalid("locale");
    }

    [Fact]
    public async Task A_role_without_temporary_tables_imports_row_by_row()
    {
        var (role, connection) = await warehouse.Database.CreateRoleAsync();
        await warehouse.Database.ExecuteAsync($"revoke temporary on database {warehouse.Database.Name} from public; grant all on parts to {role}");
        await using var server = await TestServer.StartAsync(connection, """{"grids": {"parts": {"editable": true}}}""");
        Assert.Equal((2, 0, 0), (await server.ImportAsync("parts", Clean)).Counts());
        Assert.Equal(CleanRows, await NewRowsAsync());
    }

    [Fact]
    public async Task Behind_PgBouncer_no_staging_table_is_left()
    {
        await using var pooler = await PgBouncer.StartAsync(warehouse.Database.ConnectionString);
        await using var server = await TestServer.StartAsync(pooler.ConnectionString, """{"grids": {"parts": {"editable": true}}}""");
        Assert.Equal(200, (await server.ImportAsync("parts", Clean, "?dryRun")).Status);
        Assert.Equal(200, (await server.ImportAsync("parts", Clean)).Status);
        Assert.Equal(409, (await server.ImportAsync("parts", Clean)).Status);
        Assert.Empty(await warehouse.Database.ListAsync<string>("select relname::text from pg_class where relpersistence = 't'"));
    }

    private Task<string> NewRowsAsync() => warehouse.Database.ScalarAsync<string>(
        "select string_agg(concat_ws(' ', name, quantity, price, made), '|' order by id) from parts where id > 10");
}
