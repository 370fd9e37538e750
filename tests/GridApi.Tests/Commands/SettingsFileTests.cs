using System.Text;
using GridApi.Core.Errors;
using GridApi.Server.Commands;

namespace GridApi.Tests.Commands;

public sealed class SettingsFileTests : IDisposable
{
    private const string Settings = """{"grids":{"cafés":{}}}""";

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    public async Task Reads_an_encoding_with_or_without_its_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Settings, await ReadAsync(encoding.GetBytes(Settings)));
        Assert.Equal(Settings, await ReadAsync([.. encoding.GetPreamble(), .. encoding.GetBytes(Settings)]));
    }

    [Theory]
    [InlineData(Settings, "Save it as UTF-8")]
    [InlineData("", "is empty")]
    [InlineData(" \n", "is empty")]
    public async Task Refuses_a_file_that_it_would_misread(string latin1, string expected)
    {
        var error = await Assert.ThrowsAsync<SetupException>(() => ReadAsync(Encoding.Latin1.GetBytes(latin1)));

        Assert.Contains(expected, error.Message);
    }

    private async Task<string> ReadAsync(byte[] bytes)
    {
        await File.WriteAllBytesAsync(path, bytes);
        return await SettingsFile.ReadAsync(path, CancellationToken.None);
    }
}
