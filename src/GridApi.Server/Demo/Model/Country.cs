namespace GridApi.Server.Demo.Model;

internal sealed record Country(
    string Code, string Name, string NativeName, string Continent, string? Capital, string[] Currencies, string[] Languages);
