using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>One requested facet. The window applies to its list of values, and <c>Buckets</c> is its maximum number of buckets.</summary>
internal sealed record Facet(FieldName Field, InputValue Search, Window Window, int Buckets);
