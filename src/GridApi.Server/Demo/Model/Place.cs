namespace GridApi.Server.Demo.Model;

/// <summary>A row of the demo's tree: a continent, a country or a city.</summary>
internal sealed record Place(int Id, int? ParentId, string Name, string Kind, long Population)
{
    /// <summary>
    /// A city keeps its GeoNames ID, and the others take numbers below the least of those. Populations are the cities' sums.
    /// </summary>
    public static List<Place> Tree(IReadOnlyList<Country> countries, IReadOnlyList<City> cities)
    {
        var citiesOf = cities.ToLookup(city => city.Country);
        long PopulationOf(Country country) => citiesOf[country.Code].Sum(city => (long)city.Population);

        var continents = countries.GroupBy(country => country.Continent).OrderBy(each => each.Key, StringComparer.Ordinal)
            .Select((each, index) => new Place(index + 1, null, each.Key, "continent", each.Sum(PopulationOf)))
            .ToDictionary(continent => continent.Name);
        var nations = countries.Index().ToDictionary(
            each => each.Item.Code,
            each => new Place(101 + each.Index, continents[each.Item.Continent].Id, each.Item.Name, "country", PopulationOf(each.Item)));
        return
        [
            .. continents.Values,
            .. nations.Values,
            .. cities.Select(city => new Place(city.Id, nations[city.Country].Id, city.Name, "city", city.Population)),
        ];
    }
}
