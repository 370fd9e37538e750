using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Exporting;

/// <summary>An exported file, and readers for it that share no code with the writers.</summary>
internal sealed record Download(byte[] Bytes)
{
    public string Text => new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(Bytes);

    public JsonElement[] Lines => [.. Text.Split('\r', '\n').SkipLast(1).Select(line => JsonElement.Parse(line))];

    public JsonElement[] Features => [.. JsonElement.Parse(Bytes).GetProperty("features").EnumerateArray()];

    public static async Task<Download> OfAsync(TestServer server, string grid, object request)
    {
        using var body = new StringContent(Json.Text(request));
        using var reply = await server.Http.PostAsync(TestServer.PathOf(grid, "export"), body);
        var bytes = await reply.Content.ReadAsByteArrayAsync();
        Assert.True(reply.IsSuccessStatusCode, Encoding.UTF8.GetString(bytes));
        return new(bytes);
    }

    public XLWorkbook OpenWorkbook()
    {
        using (var package = SpreadsheetDocument.Open(new MemoryStream(Bytes), isEditable: false))
        {
            Assert.Empty(new OpenXmlValidator().Validate(package).Select(error => error.Description));
        }

        return new(new MemoryStream(Bytes));
    }

    /// <summary>Reads a CSV of ids and texts with PostgreSQL's own parser, which tells a null from the empty text.</summary>
    public async Task<List<string?>> ReadCsvTextsAsync(TestDatabase database)
    {
        await using var connection = await database.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = "create temp table read_back (line serial, id int, body text)";
        await command.ExecuteNonQueryAsync();
        await using (var copy = await connection.BeginTextImportAsync("copy read_back (id, body) from stdin (format csv, header)"))
        {
            await copy.WriteAsync(Text);
        }

        command.CommandText = "select array_agg(body order by line) from read_back";
        return [.. (string?[])(await command.ExecuteScalarAsync())!];
    }
}
