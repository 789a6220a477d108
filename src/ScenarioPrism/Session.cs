using System.Diagnostics;
using ScenarioPrism.Analysis;
using ScenarioPrism.Certificates;
using ScenarioPrism.Native;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>The stages in order for one study with fixed constants: perception, summaries by some route, analyses.</summary>
internal sealed class Session
{
    private readonly Dictionary<Route, (Analyzer Analyzer, SamplingAnalyses Sampling)> solvers = [];
    private readonly Scrutiny scrutiny;
    private readonly PreconditionBinder preconditions;

    public Session(Study study, WorkbenchOptions options, WorkContext work, PerceptionLibrary perception, SharedWork? shared = null)
    {
        Study = study;
        Options = options;
        Perception = perception;
        Warnings = new WarningLog(study.Accepted, work.Warn);
        Work = work = work with { Warn = Warnings.Add };
        States = shared?.StatesOf(study, work) ?? BoundaryStates.Of(study, work);
        Routes = new Routes(this, shared);
        preconditions = new PreconditionBinder(States, work);

        scrutiny = new Scrutiny(this, preconditions);
    }

    public Study Study { get; }

    public WorkbenchOptions Options { get; }

    public WorkContext Work { get; }

    public WarningLog Warnings { get; }

    public PerceptionLibrary Perception { get; }

    public StateSpace States { get; }

    public Routes Routes { get; }

    /// <summary>The scenarios by the chosen engine, as the study writes them.</summary>
    public ScenarioSet Scenarios => Routes.Of(Route);

    private Route Route => Options.Engine == Engine.Prism ? Route.Prism : Route.Native;

    public IEnumerable<string> ScenarioNames => Study.Scenarios.Select(scenario => scenario.Name);

    public static Session Load(string path, WorkbenchOptions options)
    {
        WorkContext work = options.NewWork();
        return new Session(StudyDocument.Load(path, options.Limits).Bind(options.Constants), options, work, new PerceptionLibrary(work));
    }

    public ConditionPerception PerceptionOf(Condition condition) => Perception.Of(Study, condition, Work.Warn);

    /// <summary>The same with only some scenarios, so that no engine spends time on the others.</summary>
    public Session Only(IReadOnlyList<string> names) => new(
        Study with { Scenarios = [.. names.Select(name => Study.Scenarios.First(scenario => scenario.Name == name))] },
        Options,
        Work,
        Perception);

    /// <summary>Finds the faults and traps that show without an answer: in data, reachable states and constraints.</summary>
    public void Check()
    {
        var faults = new Faults();
        faults.Each(Study.Conditions, PerceptionOf);
        faults.Try(() => Prepare(ScenarioNames));
        faults.Each(Study.Analyses.SelectMany(analysis => analysis.AllPreconditions), preconditions.Bind);
        faults.Try(() => SolversOf(Route.Native).Sampling.Check());
        Study.Analyses.ToList().ForEach(analysis => faults.Try(() => CheckErrorTerms(analysis)));
        faults.Try(() => Study.Sweep.Axes());
        faults.ThrowIfAny();
        foreach (AnalysisSpec analysis in Study.Analyses)
        {
            scrutiny.Foresee(analysis);
        }
    }

    public IReadOnlyList<AnalysisResult> Run()
    {
        Prepare(ScenarioNames);
        return [.. Study.Analyses.SelectMany(Answer)];
    }

    public IReadOnlyList<AnalysisResult> Ask(string kind, Settings settings) =>
        [.. Answer(Study.Questions.Read(kind, settings.ToNode(kind)))];

    public Summary Summarize(Sequence sequence)
    {
        if (sequence.HasChoice)
        {
            throw new InputException(sequence.At, "a sequence with a choice has no single summary",
                "give one order, which need not be the worst; 'forward' finds that");
        }

        Prepare(sequence.Scenarios);
        scrutiny.DoubtOf(sequence.Scenarios);
        var written = new Analyzer(Scenarios, Options.Analysis, Work);
        return Options.Exact ? written.ComposeExactly(sequence).ToNearest()
            : sequence is Sequence.Single single ? Scenarios[single.Name].Summarize()
            : written.Compose(sequence);
    }

    public string? Differs(Certificate certificate)
    {
        string[] names = [.. ScenarioNames.Intersect(certificate.Scenarios)];
        Prepare(names);
        return AnalyzerOf(Route).Differs(certificate)
            ?? (certificate.IsExact && Route == Route.Native ? null : scrutiny.DoubtOf(names));
    }

    /// <summary>What answers questions about the scenarios that have been prepared, by a route.</summary>
    public Analyzer AnalyzerOf(Route route) => SolversOf(route).Analyzer;

    /// <summary>Finds the faults and traps of some scenarios before any engine is asked for numbers.</summary>
    public void Prepare(IEnumerable<string> names)
    {
        ScenarioSet native = Routes.Of(Route.Native);
        foreach (string name in Routes.Explore([.. names.Distinct()]).Where(Routes.IsExplored))
        {
            Warnings.AddRange(native[name].Warnings);
            if (native[name].FallsShort is not null || Route == Route.Prism)
            {
                // The solvers so far have this scenario as it is written.
                solvers.Clear();
            }

            if (native[name].FallsShort is SourcePosition at)
            {
                Warnings.Add(new StudyWarning(
                    WarningCode.MissingProbability,
                    at,
                    "these probabilities sum to just under 1. Every analysis counts what they lack as a failure, which adds up over "
                    + "a long sequence",
                    "make them sum to exactly 1, as by writing 1/3 for 0.333333333"));
            }
        }
    }

    private (Analyzer Analyzer, SamplingAnalyses Sampling) SolversOf(Route route)
    {
        if (!solvers.TryGetValue(route, out var known))
        {
            ScenarioSet completed = Routes.Completed(route);
            var analyzer = new Analyzer(completed, Options.Analysis, Work);
            solvers[route] = known = (analyzer, new SamplingAnalyses(this, completed, analyzer));
        }

        return known;
    }

    private IEnumerable<AnalysisResult> Answer(AnalysisSpec analysis)
    {
        Prepare(analysis.Scenarios);
        CheckErrorTerms(analysis);
        return scrutiny.Review(analysis, [.. Answer(analysis, Route)], () => Answer(analysis, Route.Native))
            .Select(result => analysis.IsAdaptive ? result with { IsAdaptive = true } : result);
    }

    private void CheckErrorTerms(AnalysisSpec analysis)
    {
        ScenarioSet native = Routes.Of(Route.Native);
        foreach (Sequence sequence in analysis.AllPreconditions.SelectMany(pre => pre.Constraints).SelectMany(term => term.Sequences))
        {
            if (sequence.Scenarios.FirstOrDefault(name => !native[name].IsLinear) is string name)
            {
                throw NonlinearScenario.Refusal(
                    name, sequence.At, "Error(...)", "write the constraint with P(...) and E(...), say from the states that 'backward' lists");
            }
        }
    }

    private IEnumerable<AnalysisResult> Answer(AnalysisSpec analysis, Route route)
    {
        (Analyzer analyzer, SamplingAnalyses sampling) = SolversOf(route);
        ForwardResult Forward(AnalysisSpec.Forward forward, SequenceSpec sequence, PreconditionSpec pre)
        {
            var question = new ForwardQuestion(sequence.Text, sequence.Sequence, preconditions.Bind(pre), forward.AtMost);
            return forward.Confidence is null ? analyzer.Forward(question) : sampling.Forward(forward, question);
        }

        return analysis switch
        {
            AnalysisSpec.Forward forward =>
                forward.Sequences.SelectMany(sequence => forward.Preconditions.Select(pre => Forward(forward, sequence, pre))),
            AnalysisSpec.Backward backward => backward.Sequences.Select(sequence =>
                analyzer.Backward(new BackwardQuestion(sequence.Text, sequence.Sequence, backward.Epsilons))),
            AnalysisSpec.Assert assert => [analyzer.Assert(TripleOf(assert))],
            AnalysisSpec.Chain chain => [ChainOf(analyzer.Chain([.. chain.Links.Select(TripleOf)]), chain)],
            AnalysisSpec.Accelerate accelerate => [analyzer.Accelerate(QuestionOf(accelerate))],
            AnalysisSpec.Sensitivity sensitivity => [sampling.Sensitivity(sensitivity, preconditions.Bind(sensitivity.Pre))],
            _ => throw new UnreachableException(),
        };
    }

    private static ChainResult ChainOf(ChainResult result, AnalysisSpec.Chain chain) =>
        result with { Links = [.. result.Links.Zip(chain.Links, (link, spec) => link with { IsAdaptive = spec.IsAdaptive })] };

    private Triple TripleOf(AnalysisSpec.Assert assert) => new(
        preconditions.Bind(assert.Pre),
        assert.Sequence.Text,
        assert.Sequence.Sequence,
        preconditions.Bind(assert.Post),
        assert.Epsilon);

    private AccelerateQuestion QuestionOf(AnalysisSpec.Accelerate accelerate) =>
        new([.. accelerate.Choices.Select(choice => (choice.Text, choice.Sequence))], accelerate.Method, accelerate.Counts)
        {
            IsAdaptive = accelerate.IsAdaptive,
            Pre = accelerate.Pre is null ? null : preconditions.Bind(accelerate.Pre),
            Invariant = accelerate.Invariant is null ? null : preconditions.Bind(accelerate.Invariant),
            Epsilon = accelerate.Epsilon,
            Epsilons = accelerate.Epsilons,
        };
}
