using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Facets;

/// <summary>Reads the body of a request for facets, as a query whose window is that of its largest facet.</summary>
internal static class FacetReader
{
    private const int DefaultBuckets = 20;
    private const int MaxBuckets = 200;

    public static Query Read(InputValue body, Grid grid)
    {
        if (!body.IsNull)
        {
            body.AllowOnly(["facets", "labels", .. QueryReader.SelectionMembersWith()]);
        }

        var list = body["facets"];
        if (!list.IsArray || !list.Items().Any())
        {
            throw list.Invalid("""List at least one facet, such as [{ "field": "status" }].""");
        }

        List<Facet> facets = [.. list.Items().Select(item => ReadFacet(item, grid.Limits))];
        var largest = facets.MaxBy(facet => facet.Window.Size)!.Window;
        return QueryReader.ReadSelection(body, QueryReader.ReadContext(body, grid), largest) with { Facets = facets };
    }

    private static Facet ReadFacet(InputValue item, Limits limits)
    {
        if (!item.IsString)
        {
            item.AllowOnly("field", "search", "limit", "buckets");
        }

        var name = FieldName.Read(item.IsString ? item : item["field"]);
        return new(name, item["search"], WindowReader.Sized(0, item["limit"], limits), ReadBuckets(item["buckets"]));
    }

    // Zero is always a bound, so one bucket could not hold numbers of both signs.
    private static int ReadBuckets(InputValue input)
    {
        var buckets = input.OptionalInteger() ?? DefaultBuckets;
        if (buckets is < 0 or 1 or > MaxBuckets)
        {
            throw input.Expected($"a number from 2 to {MaxBuckets}, or 0 for no buckets");
        }

        return (int)buckets;
    }
}
