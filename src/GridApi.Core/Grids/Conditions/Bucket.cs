namespace GridApi.Core.Grids.Conditions;

/// <summary>A period, whose key is its first day or instant; or one of MUI's two labels, <c>2024</c> and <c>Q1</c>.</summary>
internal enum Bucket { Year, Quarter, Month, Week, Day, Hour, YearLabel, QuarterLabel }
