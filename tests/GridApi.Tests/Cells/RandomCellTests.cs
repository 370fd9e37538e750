using System.Globalization;

namespace GridApi.Tests.Cells;

/// <summary>Seeded random values, against PostgreSQL's own text for them.</summary>
public sealed class RandomCellTests(CellDatabase database) : IClassFixture<CellDatabase>
{
    private readonly Random random = new(20240501);

    [Fact]
    public async Task A_numeric_keeps_its_digits_and_is_a_number_only_where_a_double_keeps_them()
    {
        var cells = await ReadAsync("numeric", () => $"{Sign()}{Digits(random.Next(1, 22))}e{random.Next(-30, 12)}");

        Assert.All(cells, cell =>
        {
            var text = cell.PostgresText!;
            var isNumber = text.Replace(".", "").Trim('-', '0').Length <= 15 && Math.Abs(Parse(text)) <= Math.Pow(2, 53);
            Assert.Equal(isNumber ? text : $"\"{text}\"", cell.Json);
        });
    }

    [Fact]
    public async Task A_double_keeps_every_bit()
    {
        var cells = await ReadAsync("float8", () => $"{Sign()}{BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0L << 48)):E17}");

        Assert.All(cells, cell => Assert.Equal(Parse(cell.PostgresText!), Parse(cell.Json)));
    }

    [Fact]
    public async Task A_single_keeps_every_bit()
    {
        var cells = await ReadAsync("float4", () => $"{Sign()}{BitConverter.Int32BitsToSingle(random.Next(0x7F80 << 16)):E9}");

        Assert.All(cells, cell => Assert.Equal(ParseSingle(cell.PostgresText!), ParseSingle(cell.Json)));
    }

    [Theory]
    [InlineData("date", int.MaxValue - 200)]
    [InlineData("timestamp", 109_000_000)]
    [InlineData("timestamptz", 6_000_000)]
    public async Task Any_day_is_spelled_as_PostgreSQL_spells_it(string type, int lastJulianDay)
    {
        var cells = await ReadAsync(type, () => $"J{random.Next(lastJulianDay)} {Clock(24)}");

        Assert.All(cells, cell => Assert.Equal(cell.PostgresText, cell.Literal));
    }

    [Fact]
    public async Task A_timestamp_is_written_in_iso_8601()
    {
        var cells = await ReadAsync("timestamptz", () => $"J{random.Next(1_721_426, 5_373_484)} {Clock(24)}");

        Assert.All(cells, cell => Assert.Equal($"\"{cell.PostgresText!.Replace(' ', 'T').Replace("+00", "Z")}\"", cell.Json));
    }

    [Fact]
    public async Task An_interval_is_spelled_as_PostgreSQL_spells_it()
    {
        var cells = await ReadAsync("interval", () =>
            $"{random.Next(-14, 15)} mons {random.Next(-2, 3)} days {Sign()}{(random.Next(3) > 0 ? Clock(200) : "0:00")}");

        Assert.All(cells, cell => Assert.Equal($"\"{cell.PostgresText}\"", cell.Json));
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static float ParseSingle(string number) => float.Parse(number, CultureInfo.InvariantCulture);

    private Task<List<Cell>> ReadAsync(string type, Func<FormattableString> next) =>
        database.ReadAsync(type, [.. Enumerable.Range(0, 3000).Select(_ => FormattableString.Invariant(next()))]);

    private string Sign() => random.Next(2) == 0 ? "-" : "+";

    private string Digits(int count) => random.GetString("00000123456789", count);

    private string Clock(int hours) => $"{random.Next(hours):D2}:{random.Next(60):D2}:{random.Next(60):D2}.{Digits(random.Next(1, 7))}";
}
