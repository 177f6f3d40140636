# Generated from operator/Sluice.Api by `make crds`. Edit the types, not this file.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: workflowruns.sluice.dev
spec:
  group: sluice.dev
  scope: Namespaced
  names:
    kind: WorkflowRun
    listKind: WorkflowRunList
    plural: workflowruns
    singular: workflowrun
    shortNames:
      - wfr
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Phase
          type: string
          jsonPath: .status.phase
          priority: 0
        - name: Pending
          type: integer
          jsonPath: .status.tasks.pending
          priority: 0
        - name: Running
          type: integer
          jsonPath: .status.tasks.running
          priority: 0
        - name: Succeeded
          type: integer
          jsonPath: .status.tasks.succeeded
          priority: 0
        - name: Cached
          type: integer
          jsonPath: .status.tasks.cached
          priority: 0
        - name: Failed
          type: integer
          jsonPath: .status.tasks.failed
          priority: 0
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
          priority: 0
        - name: Commit
          type: string
          jsonPath: .status.commit
          priority: 1
        - name: Message
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].message
          priority: 1
      schema:
        openAPIV3Schema:
          type: object
          description: One run of a Nextflow pipeline. The operator evaluates the pipeline and starts a Pod for each task.
          required:
            - spec
          properties:
            apiVersion:
              description: The group and version of this resource's schema.
              type: string
            kind:
              description: The kind of this resource.
              type: string
            metadata:
              type: object
            spec:
              description: What to run and how. An edit starts the pipeline again and keeps every task that it leaves unchanged.
              type: object
              required:
                - source
              properties:
                source:
                  description: Where the pipeline's files come from. Give exactly one of git, configMap, url and inline.
                  type: object
                  minProperties: 1
                  maxProperties: 1
                  properties:
                    git:
                      description: A Git repository.
                      type: object
                      required:
                        - url
                      properties:
                        url:
                          description: The repository's http:// or https:// address, without a user name or password.
                          pattern: ^https?://[^/@]+(/.*)?$
                          type: string
                        revision:
                          description: A branch, a tag or a commit. By default the repository's default branch.
                          type: string
                        secretRef:
                          description: A Secret with the keys username and password. An access token goes in password.
                          type: object
                          required:
                            - name
                          properties:
                            name:
                              description: The object's name, in the run's namespace.
                              pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                              type: string
                    configMap:
                      description: A ConfigMap with one file per key.
                      type: object
                      required:
                        - name
                      properties:
                        name:
                          description: The ConfigMap's name, in the run's namespace.
                          pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                          type: string
                        items:
                          description: Paths for the keys that belong in folders, since a key cannot hold a slash. Other keys lie at the root.
                          type: array
                          items:
                            type: object
                            required:
                              - key
                              - path
                            properties:
                              key:
                                description: A key of the ConfigMap.
                                minLength: 1
                                type: string
                              path:
                                description: The file's path in the project, such as bin/count.sh. Files in a folder named bin are executable.
                                minLength: 1
                                type: string
                    url:
                      description: The address of a .tar, .tar.gz or .zip archive. A single top-level folder in it is taken as the root.
                      pattern: ^(https?|s3|gs|az)://[^/]+/.
                      type: string
                    inline:
                      description: The text of the main script.
                      minLength: 1
                      type: string
                mainScript:
                  description: The script to run, relative to the source's root. By default manifest.mainScript, or else main.nf.
                  type: string
                entry:
                  description: The named workflow to run instead of the entry workflow, like Nextflow's -entry.
                  type: string
                profiles:
                  description: The config profiles to apply, like Nextflow's -profile.
                  type: array
                  items:
                    type: string
                params:
                  description: The pipeline's parameters, like Nextflow's -params-file. A value is any JSON. These override paramsFrom.
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                paramsFrom:
                  description: ConfigMaps and Secrets whose keys become parameters, later ones over earlier. Numbers, true and false get their types.
                  type: array
                  items:
                    type: object
                    minProperties: 1
                    maxProperties: 1
                    properties:
                      configMapRef:
                        description: A ConfigMap in the run's namespace.
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            description: The object's name, in the run's namespace.
                            pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                            type: string
                      secretRef:
                        description: A Secret in the run's namespace.
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            description: The object's name, in the run's namespace.
                            pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                            type: string
                configData:
                  description: "Config options as data, such as process: {cpus: 2}, applied after the pipeline's own and before config."
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                config:
                  description: Nextflow config text, applied after the pipeline's own, like Nextflow's -c.
                  type: string
                workDir:
                  description: The bucket prefix that holds task directories and the run's log. By default the installation's.
                  pattern: ^(s3|gs|az)://[^/]+
                  type: string
                outputDir:
                  description: The bucket prefix to which the pipeline's output block publishes, like Nextflow's -output-dir.
                  pattern: ^(s3|gs|az)://[^/]+
                  type: string
                storage:
                  description: How to reach the object stores.
                  type: object
                  properties:
                    secretRef:
                      description: "A Secret whose keys are the SDKs' variables: AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_ENDPOINT_URL and so on."
                      type: object
                      required:
                        - name
                      properties:
                        name:
                          description: The object's name, in the run's namespace.
                          pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                          type: string
                secrets:
                  description: Where the secret directive and secrets.NAME find their values.
                  type: object
                  required:
                    - secretRef
                  properties:
                    secretRef:
                      description: A Secret with a key for each name that a process gives to the secret directive.
                      type: object
                      required:
                        - name
                      properties:
                        name:
                          description: The object's name, in the run's namespace.
                          pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                          type: string
                serviceAccountName:
                  description: The service account of task pods. Its token is mounted only if the pod directive or podTemplate asks for it.
                  type: string
                podTemplate:
                  description: Metadata and spec merged over every task pod. Lists of named things merge by name; the containers are task and stager.
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                stub:
                  description: Runs each process's stub section instead of its script, like Nextflow's -stub-run.
                  type: boolean
                resume:
                  description: Which earlier results the run may reuse. By default, those of the last run of this name.
                  type: object
                  properties:
                    enabled:
                      description: False runs every task afresh. A restart of the operator still repeats nothing. By default true.
                      type: boolean
                    from:
                      description: The name of another run, present or deleted, with the same namespace and workDir, whose results this run reuses.
                      pattern: ^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$
                      type: string
                suspend:
                  description: While true, running tasks finish and no new ones start.
                  type: boolean
                cancel:
                  description: Stops the run and its pods. Finished tasks are kept, and setting it back to false resumes.
                  type: boolean
                maxParallelTasks:
                  description: The most task pods that this run has at a time.
                  minimum: 1
                  maximum: 2147483647
                  type: integer
                  format: int32
                activeDeadlineSeconds:
                  description: Fails the run when this many seconds have passed since status.startTime, suspended or not.
                  minimum: 1
                  maximum: 2147483647
                  type: integer
                  format: int32
                ttlSecondsAfterFinished:
                  description: Deletes this resource so many seconds after the run ends. Its data stays. Leave it unset under GitOps.
                  minimum: 0
                  maximum: 2147483647
                  type: integer
                  format: int32
                keepFailedPods:
                  description: Keeps the pods of failed tasks until this is unset or the run is deleted.
                  type: boolean
                cleanup:
                  description: When task directories are removed. Inputs, published files and results that another run shares stay. By default Keep.
                  type: string
                  enum:
                    - Keep
                    - OnSuccess
                    - OnDelete
            status:
              description: What the operator last saw of the run.
              type: object
              default: {}
              properties:
                phase:
                  description: Where the run is in its life.
                  type: string
                  enum:
                    - Pending
                    - Running
                    - Suspended
                    - Succeeded
                    - Failed
                    - Cancelled
                message:
                  description: Why the run waits or failed.
                  type: string
                observedGeneration:
                  description: The generation of the spec that this status describes; -1 until the operator has seen the run.
                  default: -1
                  type: integer
                  format: int64
                observedRetry:
                  description: The value of the annotation sluice.dev/retry that this status describes.
                  type: string
                conditions:
                  description: Ready is true after success, Reconciling while the run goes on, and Stalled after a failure or a cancellation.
                  type: array
                  items:
                    type: object
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - lastTransitionTime
                    properties:
                      type:
                        description: Ready, Reconciling or Stalled.
                        type: string
                      status:
                        description: True, False or Unknown.
                        type: string
                      reason:
                        description: The cause, as one word.
                        type: string
                      message:
                        description: The cause, for people.
                        type: string
                      lastTransitionTime:
                        description: When the condition's status last changed.
                        type: string
                        format: date-time
                      observedGeneration:
                        description: The generation of the spec that this condition describes.
                        type: integer
                        format: int64
                tasks:
                  description: How many tasks are in each state.
                  type: object
                  properties:
                    pending:
                      description: Tasks that wait for their turn, a node or an image.
                      type: integer
                      format: int32
                    running:
                      description: Tasks whose pod runs.
                      type: integer
                      format: int32
                    succeeded:
                      description: Tasks that ran and succeeded.
                      type: integer
                      format: int32
                    cached:
                      description: Tasks whose earlier result was reused.
                      type: integer
                      format: int32
                    failed:
                      description: Attempts that failed, including those that were retried or ignored.
                      type: integer
                      format: int32
                commit:
                  description: The Git commit that runs.
                  type: string
                sessionId:
                  description: The session, as in workflow.sessionId. Runs in one session share their results.
                  type: string
                workDir:
                  description: The work directory in use.
                  type: string
                launchDir:
                  description: Where the pipeline's relative paths lead, such as a publishDir of 'results'.
                  type: string
                log:
                  description: The file that holds the pipeline's printed output and log.
                  type: string
                operator:
                  description: NAMESPACE/NAME of the Service through which kubectl sluice reaches the operator that serves this run.
                  type: string
                startTime:
                  description: When the run started, or started again after an edit or a retry.
                  type: string
                  format: date-time
                completionTime:
                  description: When the run ended.
                  type: string
                  format: date-time
