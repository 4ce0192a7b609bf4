# The grammar of PCF source files. After a change, run `node scripts/build-grammar.js`.
#
# src/frontend/pcf/lexer.ts drops blanks and comments, and gives all spellings of a symbol one token type.
# src/frontend/pcf/actions.ts builds the tree. Lists recurse on the left, which an Earley parser reads in linear time.

File -> Unfinished %eof {% make.items %}
      | Finished %eof {% make.items %}

# After a `;`, or at the start, anything may come. Otherwise only what begins with `let` or `type` may.
Finished -> null {% make.none %}
          | Finished %semicolon {% make.first %}
          | Unfinished %semicolon {% make.first %}

Unfinished -> Finished Expression {% make.append %}
            | Finished Declaration {% make.append %}
            | Unfinished Declaration {% make.append %}
            | Unfinished Let {% make.append %}

Declaration -> Definitions {% make.first %}
             | %type Name %equals Type NoArrowFollows {% make.alias %}

Definitions -> %let Bindings NoAndFollows {% make.definitions %}
             | %let %rec Bindings NoAndFollows {% make.letRec %}
             | %letrec Bindings NoAndFollows {% make.definitions %}

Bindings -> Binding {% make.single %}
          | Bindings %and Binding {% make.appendAfterSeparator %}

Binding -> Name Parameters Annotation %equals Expression {% make.binding %}

# Expressions

Expression -> Disjunction NothingContinues {% make.first %}

Disjunction -> Conjunction {% make.first %}
             | Disjunction %disjunction Conjunction {% make.logical %}

Conjunction -> Comparison {% make.first %}
             | Conjunction %conjunction Comparison {% make.logical %}

Comparison -> Conses {% make.conses %}
            | Sum %comparison Sum {% make.binary %}
            | Sum %equals Sum {% make.binary %}

Conses -> Sum {% make.single %}
        | Conses %cons Sum {% make.appendAfterSeparator %}

Sum -> Product {% make.first %}
     | Sum %additive Product {% make.binary %}

Product -> Application {% make.first %}
         | Product %multiplicative Application {% make.binary %}

# A `let` is no argument: after an expression it begins the next definition.
Application -> Argument {% make.first %}
             | Let {% make.first %}
             | Application Argument {% make.application %}

Let -> Definitions %in Expression NoEndFollows {% make.letIn %}
     | Definitions %in Expression %end {% make.letIn %}
     | %let Components %equals Expression %in Expression NoEndFollows {% make.unpack %}
     | %let Components %equals Expression %in Expression %end {% make.unpack %}

Argument -> Name {% make.first %}
          | %numeral {% make.numeral %}
          | %open Expression %close {% make.parenthesised %}
          | %open Expression %colon Type %close {% make.annotated %}
          | %open Expressions %close {% make.tuple %}
          | %openList %closeList {% make.emptyList %}
          | %openList Elements %closeList {% make.list %}
          | Lambda {% make.first %}
          | %fun Name Parameters Annotation %is Expression {% make.recursiveFunction %}
          | %rec Binders Annotation Separator Expression {% make.fix %}
          | %rec Binders Annotation %is Expression {% make.fix %}
          | %rec Parameter Lambda {% make.fixBeforeLambda %}
          | %fix Argument {% make.fixpointOf %}
          | %if Expression %then Expression %else Expression {% make.conditional %}
          | %match Expression %with OptionalBar Arm %bar Arm {% make.match %}
          | %match Expression %with OptionalBar Components Arrow Expression {% make.matchTuple %}

Expressions -> Expression %comma Expression {% make.pair %}
             | Expressions %comma Expression {% make.appendAfterSeparator %}

Elements -> Expression {% make.single %}
          | Elements %semicolon Expression {% make.appendAfterSeparator %}
          | Elements %comma Expression {% make.appendAfterSeparator %}

Lambda -> %fun Binders Annotation Separator Expression {% make.lambda %}

Separator -> %dot | %arrow | %doubleArrow

OptionalBar -> null | %bar

Arrow -> %arrow | %doubleArrow

Arm -> Pattern Arrow Expression {% make.arm %}

Pattern -> %numeral {% make.constantPattern %}
         | %name {% make.constantPattern %}
         | %name Name {% make.successorPattern %}
         | %name %open Name %close {% make.parenthesisedPattern %}
         | %openList %closeList {% make.constantPattern %}
         | Binder %cons Binder {% make.consPattern %}

Binder -> Name {% make.first %}
        | Components {% make.first %}

Components -> %open SeveralBinders %close {% make.components %}

SeveralBinders -> Binder %comma Binder {% make.pair %}
                | SeveralBinders %comma Binder {% make.appendAfterSeparator %}

# Parameters and types

Parameters -> null {% make.none %}
            | Binders {% make.first %}

Binders -> Parameter {% make.single %}
         | Binders Parameter {% make.append %}

Parameter -> Binder {% make.bareParameter %}
           | %open Name %close {% make.parenthesisedParameter %}
           | %open Names %colon Type %close {% make.typedParameters %}
           | %open Components %colon Type %close {% make.typedComponents %}

Names -> Name {% make.single %}
       | Names Name {% make.append %}

Annotation -> null {% make.none %}
            | %colon Type {% make.second %}

Type -> TypeProduct {% make.single %}
      | Type %arrow TypeProduct {% make.appendAfterSeparator %}

TypeProduct -> TypeFactors {% make.product %}

TypeFactors -> TypeFactor {% make.single %}
             | TypeFactors %multiplicative TypeFactor {% make.appendAfterSeparator %}

TypeFactor -> TypeAtom {% make.first %}
            | TypeFactor TypeAtom {% make.juxtaposed %}

TypeAtom -> Name {% make.first %}
          | %open Type %close {% make.parenthesisedType %}

Name -> %name {% make.name %}

# These guards look at the next token (see GUARDS in src/frontend/pcf/parse.ts). They make a phrase reach as far right
# as it can, and give an `end` to the innermost `let`. So there is one parse, and a chain of `let`, `fun` or `else` is
# closed once, not after each of its tokens.
NothingContinues -> null
NoEndFollows -> null
NoAndFollows -> null
NoArrowFollows -> null
