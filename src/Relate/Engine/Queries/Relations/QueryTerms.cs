using Relate.Model;

namespace Relate.Engine;

/// <summary>Treats a query's filter and its reach alike, so that either may cross relations.</summary>
internal static class QueryTerms
{
    extension(Query query)
    {
        public bool CrossesRelations => !query.Filter.IsBound || !query.Reach.IsBound;

        public IEnumerable<Crossing> Crossings => query.Filter.Unbound.Concat(query.Reach.Unbound).OfType<Crossing>();

        /// <summary>The terms that take reads to test.</summary>
        public Filter UnboundTerms => Filter.And([.. query.Filter.Terms.Concat(query.Reach.Terms).Where(term => !term.IsBound)]);

        /// <summary>The query without its <c>UnboundTerms</c>, and with each of the others changed.</summary>
        public Query WithBoundTerms(Func<Filter, Filter> change) =>
            query.WithTerms(term => term.IsBound ? change(term) : Filter.All);

        public Query WithTerms(Func<Filter, Filter> change)
        {
            return query with
            {
                Filter = Changed(query.Filter),
                Reach = Changed(query.Reach),
                Members = query.Members?.Select(member => member with { Reach = Changed(member.Reach) }).ToList(),
            };

            Filter Changed(Filter filter) => Filter.And([.. filter.Terms.Select(change)]);
        }
    }
}
