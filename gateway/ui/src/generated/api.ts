// Generated from the OpenAPI document by ./generate. Do not edit.
import type { Json } from "../api/json";
export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        Problem: {
            type: string;
            title: string;
            status: number;
            detail: string;
            errors?: components["schemas"]["Faults"];
        };
        Faults: {
            key: string;
            message: string;
        }[];
        Page: {
            data: Json[];
            next: string | null;
        };
        Time: string;
        TimeOrNull: string | null;
        TextOrNull: string | null;
        Texts: string[];
        Masked: true;
        Withheld: string[];
        Headers: {
            [key: string]: string;
        };
        SettingName: string | number | boolean | null;
        SettingText: string | number | boolean | null;
        SettingFlag: boolean | string | null;
        SettingDuration: string | number | null;
        SettingTexts: (string | number | boolean | null)[] | string | number | boolean | null;
        SettingFilters: Record<string, Json> | Record<string, Json>[] | null;
        SettingLater: string | null;
        BridgeDefinition: {
            name?: components["schemas"]["SettingName"];
            tenant?: components["schemas"]["SettingName"];
            title?: components["schemas"]["SettingText"];
            description?: components["schemas"]["SettingText"];
            active?: components["schemas"]["SettingFlag"];
            retention?: components["schemas"]["SettingDuration"];
            mask?: components["schemas"]["SettingTexts"];
            source: components["schemas"]["SourceDefinition"];
            filters?: components["schemas"]["SettingFilters"];
            match?: ("all" | "first") | components["schemas"]["SettingLater"];
            destinations?: components["schemas"]["DestinationDefinition"][] | components["schemas"]["DestinationDefinition"];
        };
        SettingObject: Record<string, Json> | null;
        SettingSelector: string | {
            jsonata?: string | number | boolean | null;
            jmespath?: string | number | boolean | null;
        } | null;
        SettingSchema: Record<string, Json> | boolean | null;
        SourceDefinition: {
            provider?: components["schemas"]["SettingText"];
            secret?: components["schemas"]["SettingTexts"];
            verify_token?: components["schemas"]["SettingTexts"];
            tolerance?: components["schemas"]["SettingDuration"] | "none" | components["schemas"]["SettingLater"];
            settings?: components["schemas"]["SettingObject"];
            auth?: components["schemas"]["AuthCheck"][] | components["schemas"]["AuthCheck"] | "none" | components["schemas"]["SettingLater"];
            event_type?: components["schemas"]["SettingSelector"];
            idempotency?: {
                key?: components["schemas"]["SettingSelector"];
                window?: components["schemas"]["SettingDuration"];
            } | "none" | components["schemas"]["SettingLater"];
            split?: components["schemas"]["SettingSelector"];
            json_fields?: components["schemas"]["SettingTexts"];
            format?: ("webhook" | "segment" | "cloudevents") | components["schemas"]["SettingLater"];
            schema?: components["schemas"]["SettingSchema"];
            methods?: components["schemas"]["SettingTexts"];
            cors?: {
                origins: components["schemas"]["SettingTexts"];
            };
            rate_limit?: {
                per_second?: number | string | null;
                per_minute?: number | string | null;
                per_hour?: number | string | null;
                over_limit?: ("reject" | "defer") | components["schemas"]["SettingLater"];
            };
            handshake?: {
                when?: components["schemas"]["SettingFilters"];
                authenticate?: components["schemas"]["SettingFlag"];
                status?: number | string | null;
                headers?: {
                    [key: string]: components["schemas"]["SettingText"];
                };
                body?: Json;
                javascript?: components["schemas"]["SettingText"];
            };
            response?: {
                status?: number | string | null;
                headers?: {
                    [key: string]: components["schemas"]["SettingText"];
                };
                body?: Json;
            };
            reply_from?: {
                destination: components["schemas"]["SettingName"];
                timeout?: components["schemas"]["SettingDuration"];
            };
            aliases?: components["schemas"]["SettingTexts"];
        };
        AuthCheck: {
            type: ("path_token" | "hmac" | "bearer" | "basic" | "headers" | "ip_allowlist") | components["schemas"]["SettingLater"];
            token?: components["schemas"]["SettingTexts"];
            query_param?: components["schemas"]["SettingText"];
            secret?: components["schemas"]["SettingTexts"];
            secret_encoding?: ("text" | "base64" | "hex") | components["schemas"]["SettingLater"];
            header?: components["schemas"]["SettingText"];
            algorithm?: ("sha1" | "sha256" | "sha512") | components["schemas"]["SettingLater"];
            encoding?: ("hex" | "base64") | components["schemas"]["SettingLater"];
            prefix?: components["schemas"]["SettingText"];
            signed?: components["schemas"]["SettingText"];
            timestamp?: components["schemas"]["SettingSelector"];
            tolerance?: components["schemas"]["SettingDuration"] | "none" | components["schemas"]["SettingLater"];
            username?: components["schemas"]["SettingText"];
            password?: components["schemas"]["SettingTexts"];
            headers?: {
                [key: string]: components["schemas"]["SettingTexts"];
            };
            allow?: components["schemas"]["SettingTexts"];
        };
        SettingSize: string | number | null;
        DestinationDefinition: {
            name: components["schemas"]["SettingName"];
            renamed_from?: components["schemas"]["SettingName"];
            type?: ("http" | "slack" | "discord" | "telegram" | "action" | "kafka" | "amqp" | "nats" | "redis" | "sqs" | "s3" | "pull") | components["schemas"]["SettingLater"];
            transform?: components["schemas"]["Transform"];
            template?: components["schemas"]["SettingText"];
            max_retries?: number | string | null;
            retry_delay?: components["schemas"]["SettingDuration"];
            retry_max_delay?: components["schemas"]["SettingDuration"];
            retry_schedule?: components["schemas"]["SettingDuration"][] | components["schemas"]["SettingDuration"];
            max_age?: components["schemas"]["SettingDuration"];
            timeout?: components["schemas"]["SettingDuration"];
            filters?: components["schemas"]["SettingFilters"];
            schema?: components["schemas"]["SettingSchema"];
            schema_root?: components["schemas"]["SettingSelector"];
            breaker?: {
                failures?: number | string | null;
                cool_down?: components["schemas"]["SettingDuration"];
            };
            concurrency?: number | string | null;
            rate_limit?: {
                per_second?: number | string | null;
                per_minute?: number | string | null;
                per_hour?: number | string | null;
            };
            order_by?: components["schemas"]["SettingSelector"];
            priority?: number | string | null;
            enabled?: components["schemas"]["SettingFlag"];
            paused?: components["schemas"]["SettingFlag"];
            delay?: components["schemas"]["SettingDuration"];
            debounce?: {
                key: components["schemas"]["SettingSelector"];
                window: components["schemas"]["SettingDuration"];
                max_wait?: components["schemas"]["SettingDuration"];
            };
            batch?: {
                max_events?: number | string | null;
                max_bytes?: components["schemas"]["SettingSize"];
                max_wait?: components["schemas"]["SettingDuration"];
            };
            dead_letter?: components["schemas"]["SettingName"];
            url?: components["schemas"]["SettingText"];
            headers?: {
                [key: string]: components["schemas"]["SettingText"];
            };
            format?: ("raw" | "envelope" | "cloudevents") | components["schemas"]["SettingLater"];
            signing_secret?: components["schemas"]["SettingTexts"];
            success_codes?: (number | string | null)[] | (number | string | null);
            fail_codes?: (number | string | null)[] | (number | string | null);
            drop_headers?: components["schemas"]["SettingTexts"];
            forward_path?: components["schemas"]["SettingFlag"];
            auth?: {
                type: ("oauth2" | "aws_sigv4") | components["schemas"]["SettingLater"];
                token_url?: components["schemas"]["SettingText"];
                client_id?: components["schemas"]["SettingText"];
                client_secret?: components["schemas"]["SettingText"];
                scopes?: components["schemas"]["SettingTexts"];
                audience?: components["schemas"]["SettingText"];
                region?: components["schemas"]["SettingText"];
                service?: components["schemas"]["SettingText"];
                access_key_id?: components["schemas"]["SettingText"];
                secret_access_key?: components["schemas"]["SettingText"];
                session_token?: components["schemas"]["SettingText"];
            };
            tls?: {
                ca?: components["schemas"]["SettingText"];
                cert?: components["schemas"]["SettingText"];
                key?: components["schemas"]["SettingText"];
            };
            bot_token?: components["schemas"]["SettingText"];
            chat_id?: components["schemas"]["SettingText"];
            action?: components["schemas"]["SettingText"];
            with?: components["schemas"]["SettingObject"];
            brokers?: components["schemas"]["SettingTexts"];
            topic?: components["schemas"]["SettingText"];
            key?: components["schemas"]["SettingSelector"];
            sasl?: {
                mechanism: ("PLAIN" | "SCRAM-SHA-256" | "SCRAM-SHA-512") | components["schemas"]["SettingLater"];
                username: components["schemas"]["SettingText"];
                password: components["schemas"]["SettingText"];
            };
            exchange?: components["schemas"]["SettingText"];
            routing_key?: components["schemas"]["SettingText"];
            subject?: components["schemas"]["SettingText"];
            stream?: components["schemas"]["SettingText"];
            max_length?: number | string | null;
            queue_url?: components["schemas"]["SettingText"];
            region?: components["schemas"]["SettingText"];
            group?: components["schemas"]["SettingSelector"];
            access_key_id?: components["schemas"]["SettingText"];
            secret_access_key?: components["schemas"]["SettingText"];
            session_token?: components["schemas"]["SettingText"];
            bucket?: components["schemas"]["SettingText"];
            endpoint?: components["schemas"]["SettingText"];
            prefix?: components["schemas"]["SettingText"];
        };
        Transform: {
            fields?: {
                [key: string]: components["schemas"]["SettingSelector"];
            };
            language?: ("jsonata" | "jmespath") | components["schemas"]["SettingLater"];
            jsonata?: components["schemas"]["SettingText"];
            jmespath?: components["schemas"]["SettingText"];
            javascript?: components["schemas"]["SettingText"];
            use?: components["schemas"]["SettingText"];
        };
        NamedTransformation: {
            name?: components["schemas"]["SettingText"];
            description?: components["schemas"]["SettingText"];
            fields?: {
                [key: string]: components["schemas"]["SettingSelector"];
            };
            language?: ("jsonata" | "jmespath") | components["schemas"]["SettingLater"];
            jsonata?: components["schemas"]["SettingText"];
            jmespath?: components["schemas"]["SettingText"];
            javascript?: components["schemas"]["SettingText"];
        };
        AlertDefinition: {
            name: components["schemas"]["SettingName"];
            tenant?: components["schemas"]["SettingName"];
            description?: components["schemas"]["SettingText"];
            enabled?: components["schemas"]["SettingFlag"];
            on: ("destination_failing" | "breaker_open" | "failure_rate" | "retries_exhausted" | "auth_failures" | "backlog_age" | "reload_refused" | "traffic_spike" | "source_silent" | "metric" | "disk_low" | "spooling") | components["schemas"]["SettingLater"];
            notify?: components["schemas"]["SettingName"][] | components["schemas"]["SettingName"];
            channels?: components["schemas"]["ChannelDefinition"][] | components["schemas"]["ChannelDefinition"];
            bridge?: components["schemas"]["SettingName"];
            destination?: components["schemas"]["SettingName"];
            window?: components["schemas"]["SettingDuration"];
            min_count?: number | string | null;
            resolve_after?: components["schemas"]["SettingDuration"];
            threshold?: components["schemas"]["SettingText"] | (number | string | null) | components["schemas"]["SettingDuration"];
            metric?: components["schemas"]["SettingText"];
            operator?: ("gt" | "gte" | "lt" | "lte") | components["schemas"]["SettingLater"];
        };
        ChannelDefinition: {
            type?: ("http" | "email" | "slack" | "discord" | "telegram") | components["schemas"]["SettingLater"];
            name?: components["schemas"]["SettingName"];
            max_retries?: number | string | null;
            retry_delay?: components["schemas"]["SettingDuration"];
            retry_max_delay?: components["schemas"]["SettingDuration"];
            retry_schedule?: components["schemas"]["SettingDuration"][] | components["schemas"]["SettingDuration"];
            max_age?: components["schemas"]["SettingDuration"];
            timeout?: components["schemas"]["SettingDuration"];
            url?: components["schemas"]["SettingText"];
            headers?: {
                [key: string]: components["schemas"]["SettingText"];
            };
            format?: ("raw" | "envelope" | "cloudevents") | components["schemas"]["SettingLater"];
            signing_secret?: components["schemas"]["SettingTexts"];
            success_codes?: (number | string | null)[] | (number | string | null);
            fail_codes?: (number | string | null)[] | (number | string | null);
            drop_headers?: components["schemas"]["SettingTexts"];
            auth?: {
                type: ("oauth2" | "aws_sigv4") | components["schemas"]["SettingLater"];
                token_url?: components["schemas"]["SettingText"];
                client_id?: components["schemas"]["SettingText"];
                client_secret?: components["schemas"]["SettingText"];
                scopes?: components["schemas"]["SettingTexts"];
                audience?: components["schemas"]["SettingText"];
                region?: components["schemas"]["SettingText"];
                service?: components["schemas"]["SettingText"];
                access_key_id?: components["schemas"]["SettingText"];
                secret_access_key?: components["schemas"]["SettingText"];
                session_token?: components["schemas"]["SettingText"];
            };
            tls?: {
                ca?: components["schemas"]["SettingText"];
                cert?: components["schemas"]["SettingText"];
                key?: components["schemas"]["SettingText"];
            };
            transform?: components["schemas"]["Transform"];
            template?: components["schemas"]["SettingText"];
            to?: components["schemas"]["SettingTexts"];
            bot_token?: components["schemas"]["SettingText"];
            chat_id?: components["schemas"]["SettingText"];
        };
        SharedChannelDefinition: {
            type?: ("http" | "email" | "slack" | "discord" | "telegram") | components["schemas"]["SettingLater"];
            name: components["schemas"]["SettingName"];
            tenant?: components["schemas"]["SettingName"];
            max_retries?: number | string | null;
            retry_delay?: components["schemas"]["SettingDuration"];
            retry_max_delay?: components["schemas"]["SettingDuration"];
            retry_schedule?: components["schemas"]["SettingDuration"][] | components["schemas"]["SettingDuration"];
            max_age?: components["schemas"]["SettingDuration"];
            timeout?: components["schemas"]["SettingDuration"];
            url?: components["schemas"]["SettingText"];
            headers?: {
                [key: string]: components["schemas"]["SettingText"];
            };
            format?: ("raw" | "envelope" | "cloudevents") | components["schemas"]["SettingLater"];
            signing_secret?: components["schemas"]["SettingTexts"];
            success_codes?: (number | string | null)[] | (number | string | null);
            fail_codes?: (number | string | null)[] | (number | string | null);
            drop_headers?: components["schemas"]["SettingTexts"];
            auth?: {
                type: ("oauth2" | "aws_sigv4") | components["schemas"]["SettingLater"];
                token_url?: components["schemas"]["SettingText"];
                client_id?: components["schemas"]["SettingText"];
                client_secret?: components["schemas"]["SettingText"];
                scopes?: components["schemas"]["SettingTexts"];
                audience?: components["schemas"]["SettingText"];
                region?: components["schemas"]["SettingText"];
                service?: components["schemas"]["SettingText"];
                access_key_id?: components["schemas"]["SettingText"];
                secret_access_key?: components["schemas"]["SettingText"];
                session_token?: components["schemas"]["SettingText"];
            };
            tls?: {
                ca?: components["schemas"]["SettingText"];
                cert?: components["schemas"]["SettingText"];
                key?: components["schemas"]["SettingText"];
            };
            transform?: components["schemas"]["Transform"];
            template?: components["schemas"]["SettingText"];
            to?: components["schemas"]["SettingTexts"];
            bot_token?: components["schemas"]["SettingText"];
            chat_id?: components["schemas"]["SettingText"];
        };
        AppliedChange: {
            kind: "bridge" | "transformation";
            name: string;
            action: "create" | "update" | "delete";
            differences: {
                key: string;
                before?: Json;
                after?: Json;
            }[];
            cancelled?: {
                [key: string]: number;
            };
            stranded?: {
                [key: string]: number;
            };
            generated?: {
                [key: string]: string | null;
            };
            url?: string;
        };
        ConfigStatus: {
            loaded_at: components["schemas"]["Time"];
            error: components["schemas"]["TextOrNull"];
        };
        Provenance: {
            managed_by: "api" | "file";
            created_at: components["schemas"]["TimeOrNull"];
            updated_at: components["schemas"]["TimeOrNull"];
        };
        Bridge: {
            name: string;
            tenant: string;
            active: boolean;
            url: string;
            error: components["schemas"]["TextOrNull"];
            secret?: string;
            secrets?: {
                [key: string]: string;
            };
            previous_valid_until?: components["schemas"]["Time"];
        } & (WithRequired<components["schemas"]["BridgeDefinition"], "name" | "tenant" | "active"> & components["schemas"]["Provenance"]);
        NamedValue: {
            name?: string;
            value?: string | number | boolean;
            description?: components["schemas"]["TextOrNull"];
        };
        Used: {
            name: string;
            description?: components["schemas"]["TextOrNull"];
            used_by: components["schemas"]["Texts"];
        } & components["schemas"]["Provenance"];
        Secret: components["schemas"]["Used"];
        Global: components["schemas"]["NamedValue"] & components["schemas"]["Used"];
        Transformation: components["schemas"]["NamedTransformation"] & components["schemas"]["Used"];
        SampleCapture: {
            status: "off" | "waiting" | "captured";
            sample: {
                likely_providers: components["schemas"]["LikelyProviders"];
                event_id: string;
                received_at: components["schemas"]["Time"];
                method: string;
                path: string;
                query: string;
                headers: components["schemas"]["Headers"];
                body: Json;
                size: number;
                truncated: boolean;
                masked?: components["schemas"]["Masked"];
                withheld?: components["schemas"]["Withheld"];
            } | null;
        };
        Alert: {
            name: string;
            tenant: string;
            on: string;
            enabled: boolean;
            managed_by: "file" | "api";
            condition: string;
            state: "ok" | "firing";
            firing: {
                subject: string;
                since: components["schemas"]["Time"];
                summary: string;
                current: string;
                current_at: components["schemas"]["Time"];
                link: string;
            }[];
            error: components["schemas"]["TextOrNull"];
            snoozed_until: components["schemas"]["TimeOrNull"];
            watched_metric: {
                id: string;
                name: string;
            } | null;
            created_at: components["schemas"]["TimeOrNull"];
            updated_at: components["schemas"]["TimeOrNull"];
        } & WithRequired<components["schemas"]["AlertDefinition"], "name" | "tenant" | "on" | "enabled" | "channels">;
        AlertChannel: {
            name: string;
            tenant: string;
            used_by: components["schemas"]["Texts"];
            error: components["schemas"]["TextOrNull"];
        } & (WithRequired<components["schemas"]["SharedChannelDefinition"], "name" | "tenant"> & components["schemas"]["Provenance"]);
        ChannelTest: {
            ok: boolean;
            channels: {
                name: string;
                type: string;
                ok: boolean;
                response_status: number | null;
                response_body: components["schemas"]["TextOrNull"];
                error: components["schemas"]["TextOrNull"];
            }[];
        };
        AlertChange: {
            id: string;
            at: components["schemas"]["Time"];
            state: "firing" | "resolved";
            subject: string;
            summary: string;
            link: string;
            messages: {
                channel: string;
                status: "pending" | "delivered" | "failed" | "cancelled";
                attempt_count: number;
                error: components["schemas"]["TextOrNull"];
            }[];
        };
        DeliveryTally: {
            pending: number;
            delivered: number;
            failed: number;
            cancelled: number;
        };
        EventStatus: "accepted" | "filtered" | "duplicate" | "handshake" | "rejected";
        DeliveryStatus: "pending" | "delivered" | "failed" | "cancelled";
        Event: {
            id: string;
            bridge: string;
            status: components["schemas"]["EventStatus"];
            reason: components["schemas"]["TextOrNull"];
            duplicate_of: components["schemas"]["TextOrNull"];
            replay_of: components["schemas"]["TextOrNull"];
            recovered_as: components["schemas"]["TextOrNull"];
            unverified: boolean;
            event_type: components["schemas"]["TextOrNull"];
            idempotency_key: components["schemas"]["TextOrNull"];
            trace_id: components["schemas"]["TextOrNull"];
            received_at: components["schemas"]["Time"];
            client_address: components["schemas"]["TextOrNull"];
            method: string;
            path: string;
            query: string;
            headers: components["schemas"]["Headers"];
            transaction_ids: components["schemas"]["Texts"];
            masked?: components["schemas"]["Masked"];
            withheld?: components["schemas"]["Withheld"];
            provider_status: components["schemas"]["TextOrNull"];
            size: number;
            response_status: number;
            duration_ms: number;
        };
        ListedEvent: {
            id: string;
            bridge: string;
            status: components["schemas"]["EventStatus"];
            reason: components["schemas"]["TextOrNull"];
            duplicate_of: components["schemas"]["TextOrNull"];
            replay_of: components["schemas"]["TextOrNull"];
            recovered_as: components["schemas"]["TextOrNull"];
            unverified: boolean;
            event_type: components["schemas"]["TextOrNull"];
            idempotency_key: components["schemas"]["TextOrNull"];
            trace_id: components["schemas"]["TextOrNull"];
            received_at: components["schemas"]["Time"];
            client_address: components["schemas"]["TextOrNull"];
            method: string;
            path: string;
            query: string;
            headers: components["schemas"]["Headers"];
            transaction_ids: components["schemas"]["Texts"];
            masked?: components["schemas"]["Masked"];
            withheld?: components["schemas"]["Withheld"];
            provider_status: components["schemas"]["TextOrNull"];
            size: number;
            response_status: number;
            duration_ms: number;
            delivery_counts: components["schemas"]["DeliveryTally"];
            body_line?: components["schemas"]["TextOrNull"];
            results?: components["schemas"]["DeliveryResult"][];
        };
        DeliveryResult: {
            destination: string;
            status: components["schemas"]["DeliveryStatus"];
            attempt_count: number;
            response_status: number | null;
        };
        EventBar: {
            from: components["schemas"]["Time"];
            to: components["schemas"]["Time"];
            count: number;
            failed: number;
            rejected: number;
            exact: boolean;
        };
        EventDetail: {
            id: string;
            bridge: string;
            status: components["schemas"]["EventStatus"];
            reason: components["schemas"]["TextOrNull"];
            duplicate_of: components["schemas"]["TextOrNull"];
            replay_of: components["schemas"]["TextOrNull"];
            recovered_as: components["schemas"]["TextOrNull"];
            unverified: boolean;
            event_type: components["schemas"]["TextOrNull"];
            idempotency_key: components["schemas"]["TextOrNull"];
            trace_id: components["schemas"]["TextOrNull"];
            received_at: components["schemas"]["Time"];
            client_address: components["schemas"]["TextOrNull"];
            method: string;
            path: string;
            query: string;
            headers: components["schemas"]["Headers"];
            transaction_ids: components["schemas"]["Texts"];
            masked?: components["schemas"]["Masked"];
            withheld?: components["schemas"]["Withheld"];
            provider_status: components["schemas"]["TextOrNull"];
            size: number;
            response_status: number;
            duration_ms: number;
            likely_providers: components["schemas"]["LikelyProviders"];
            body_truncated: boolean;
            stopped: {
                destination: components["schemas"]["TextOrNull"];
                reason: string;
                condition?: components["schemas"]["Condition"];
            }[];
            deliveries: components["schemas"]["Delivery"][];
        };
        Delivery: {
            id: string;
            event_id: string;
            bridge: string;
            destination: string;
            dead_letter_of?: components["schemas"]["TextOrNull"];
            status: components["schemas"]["DeliveryStatus"];
            reason: components["schemas"]["TextOrNull"];
            attempt_count: number;
            masked?: components["schemas"]["Masked"];
            withheld?: components["schemas"]["Withheld"];
            response_status: number | null;
            created_at: components["schemas"]["Time"];
            updated_at: components["schemas"]["Time"];
            next_attempt_at: components["schemas"]["TimeOrNull"];
        };
        DeliveryDetail: {
            id: string;
            event_id: string;
            bridge: string;
            destination: string;
            dead_letter_of?: components["schemas"]["TextOrNull"];
            status: components["schemas"]["DeliveryStatus"];
            reason: components["schemas"]["TextOrNull"];
            attempt_count: number;
            masked?: components["schemas"]["Masked"];
            withheld?: components["schemas"]["Withheld"];
            response_status: number | null;
            created_at: components["schemas"]["Time"];
            updated_at: components["schemas"]["Time"];
            next_attempt_at: components["schemas"]["TimeOrNull"];
            attempts: components["schemas"]["Attempt"][];
        };
        Attempt: {
            number: number;
            started_at: components["schemas"]["Time"];
            duration_ms: number;
            response_status: number | null;
            response_body: string;
            error: components["schemas"]["TextOrNull"];
            batch_size?: number | null;
            replied?: boolean;
            request: components["schemas"]["SentRequest"];
            http?: components["schemas"]["HttpHeads"];
            logs: components["schemas"]["Texts"];
            withheld?: components["schemas"]["Withheld"];
        };
        HttpHeads: {
            method: string;
            url: string;
            request_headers: components["schemas"]["Headers"];
            from_event: components["schemas"]["Texts"];
            response_headers: components["schemas"]["Headers"];
            connected: boolean;
            truncated: boolean;
        } | null;
        JobStatus: "running" | "done" | "cancelled" | "failed";
        JobPace: number;
        ErasureSearch: {
            ids?: components["schemas"]["Texts"];
            bridge?: string;
            status?: components["schemas"]["EventStatus"];
            event_type?: string;
            idempotency_key?: string;
            transaction_id?: string;
            provider_status?: string;
            replay_of?: string;
            q?: string;
            anywhere?: string;
            destination?: string;
            delivery_status?: components["schemas"]["DeliveryStatus"];
            cause?: string;
            from?: components["schemas"]["Time"];
            to?: components["schemas"]["Time"];
            filter?: Json;
        };
        ReplaySearch: {
            ids?: components["schemas"]["Texts"];
            bridge?: string;
            status?: "accepted" | "filtered" | "duplicate";
            event_type?: string;
            idempotency_key?: string;
            transaction_id?: string;
            provider_status?: string;
            replay_of?: string;
            q?: string;
            anywhere?: string;
            destination?: string;
            delivery_status?: components["schemas"]["DeliveryStatus"];
            cause?: string;
            from?: components["schemas"]["Time"];
            to?: components["schemas"]["Time"];
            filter?: Json;
            destinations?: components["schemas"]["Texts"];
        };
        RecoverySearch: {
            ids?: components["schemas"]["Texts"];
            bridge?: string;
            status?: "rejected";
            event_type?: string;
            idempotency_key?: string;
            transaction_id?: string;
            provider_status?: string;
            replay_of?: string;
            q?: string;
            anywhere?: string;
            destination?: string;
            delivery_status?: components["schemas"]["DeliveryStatus"];
            cause?: string;
            from?: components["schemas"]["Time"];
            to?: components["schemas"]["Time"];
            filter?: Json;
            dry_run?: boolean;
        };
        CancellationSearch: {
            ids?: components["schemas"]["Texts"];
            bridge?: string;
            status?: components["schemas"]["EventStatus"];
            event_type?: string;
            idempotency_key?: string;
            transaction_id?: string;
            provider_status?: string;
            replay_of?: string;
            q?: string;
            anywhere?: string;
            destination?: string;
            delivery_status?: "pending" | "failed";
            cause?: string;
            from?: components["schemas"]["Time"];
            to?: components["schemas"]["Time"];
            filter?: Json;
            ended_by?: components["schemas"]["EndedBy"];
        };
        RetrySearch: {
            ids?: components["schemas"]["Texts"];
            bridge?: string;
            status?: components["schemas"]["EventStatus"];
            event_type?: string;
            idempotency_key?: string;
            transaction_id?: string;
            provider_status?: string;
            replay_of?: string;
            q?: string;
            anywhere?: string;
            destination?: string;
            delivery_status?: "failed" | "cancelled";
            cause?: string;
            from?: components["schemas"]["Time"];
            to?: components["schemas"]["Time"];
            filter?: Json;
            ended_by?: components["schemas"]["EndedBy"];
        };
        EndedBy: string;
        Job: {
            id: string;
            kind: "replay" | "retry";
            status: components["schemas"]["JobStatus"];
            total: number | null;
            scanned: number;
            replayed: number;
            skipped: number;
            failed: number;
            error: components["schemas"]["TextOrNull"];
            waiting: components["schemas"]["TextOrNull"];
            withheld?: components["schemas"]["Withheld"];
            per_second: components["schemas"]["JobPace"];
            created_at: components["schemas"]["Time"];
            finished_at: components["schemas"]["TimeOrNull"];
            search: {
                [key: string]: Json;
            };
        };
        JobProgress: {
            id: string;
            status: components["schemas"]["JobStatus"];
            total: number | null;
            scanned: number;
            error: components["schemas"]["TextOrNull"];
            waiting: components["schemas"]["TextOrNull"];
            withheld?: components["schemas"]["Withheld"];
            per_second: components["schemas"]["JobPace"];
            created_at: components["schemas"]["Time"];
            finished_at: components["schemas"]["TimeOrNull"];
            search: {
                [key: string]: Json;
            };
        };
        Recovery: {
            id: string;
            status: components["schemas"]["JobStatus"];
            total: number | null;
            scanned: number;
            error: components["schemas"]["TextOrNull"];
            waiting: components["schemas"]["TextOrNull"];
            withheld?: components["schemas"]["Withheld"];
            per_second: components["schemas"]["JobPace"];
            created_at: components["schemas"]["Time"];
            finished_at: components["schemas"]["TimeOrNull"];
            search: {
                [key: string]: Json;
            };
            kind: "recovery";
            recovered: number;
            duplicates: number;
            still_rejected: number;
        };
        Erasure: {
            id: string;
            status: components["schemas"]["JobStatus"];
            total: number | null;
            scanned: number;
            error: components["schemas"]["TextOrNull"];
            waiting: components["schemas"]["TextOrNull"];
            withheld?: components["schemas"]["Withheld"];
            per_second: components["schemas"]["JobPace"];
            created_at: components["schemas"]["Time"];
            finished_at: components["schemas"]["TimeOrNull"];
            search: {
                [key: string]: Json;
            };
            kind: "erasure";
            erased: number;
            skipped: number;
            failed: number;
        };
        Cancellation: {
            id: string;
            status: components["schemas"]["JobStatus"];
            total: number | null;
            scanned: number;
            error: components["schemas"]["TextOrNull"];
            waiting: components["schemas"]["TextOrNull"];
            withheld?: components["schemas"]["Withheld"];
            per_second: components["schemas"]["JobPace"];
            created_at: components["schemas"]["Time"];
            finished_at: components["schemas"]["TimeOrNull"];
            search: {
                [key: string]: Json;
            };
            kind: "cancellation";
            cancelled: number;
            skipped: number;
        };
        ClaimedBridge: {
            name: string;
            tenant: string;
            title?: components["schemas"]["SettingText"];
            description?: components["schemas"]["SettingText"];
            active: boolean;
            retention?: components["schemas"]["SettingDuration"];
            mask?: components["schemas"]["SettingTexts"];
            source: components["schemas"]["SourceDefinition"];
            filters?: components["schemas"]["SettingFilters"];
            match?: ("all" | "first") | components["schemas"]["SettingLater"];
            destinations?: components["schemas"]["DestinationDefinition"][] | components["schemas"]["DestinationDefinition"];
            managed_by: "api" | "file";
            created_at: components["schemas"]["TimeOrNull"];
            updated_at: components["schemas"]["TimeOrNull"];
            url: string;
            error: components["schemas"]["TextOrNull"];
            secret?: string;
            secrets?: {
                [key: string]: string;
            };
            previous_valid_until?: components["schemas"]["Time"];
            likely_providers: components["schemas"]["LikelyProviders"];
        };
        AnonymousEndpoint: {
            id: string;
            webhook_url: string;
            created_at: components["schemas"]["Time"];
            expires_at: components["schemas"]["Time"];
            last_request_at: components["schemas"]["TimeOrNull"];
            request_count: number;
            bytes: number;
        };
        NumberedPage: {
            data: Json[];
            pagination: {
                page: number;
                limit: number;
                total: number;
                total_pages: number;
                has_next: boolean;
                has_prev: boolean;
            };
        };
        Uuid: string;
        ColourOrNull: string | null;
        TermSettings: {
            mnemonic?: string;
            icon?: string | null;
            font_color_hex?: components["schemas"]["ColourOrNull"];
            bg_color_hex?: components["schemas"]["ColourOrNull"];
        };
        Term: {
            mnemonic: string;
            icon: string | null;
            font_color_hex: components["schemas"]["ColourOrNull"];
            bg_color_hex: components["schemas"]["ColourOrNull"];
            id: components["schemas"]["Uuid"];
            created_date: components["schemas"]["Time"];
        };
        TermPage: {
            data: components["schemas"]["Term"][];
            pagination: {
                page: number;
                limit: number;
                total: number;
                total_pages: number;
                has_next: boolean;
                has_prev: boolean;
            };
        };
        NewInteraction: {
            resource_id: string | number;
            resource_type?: string;
            resource_type_id?: string;
            action?: string;
            action_id?: string;
            origin?: string;
            origin_id?: string;
            interaction?: Json;
            external_reference?: string;
            external_response?: Json;
            uow_id?: string;
            user_id?: string;
            session_id?: string;
            interaction_timestamp?: string | number;
            idempotency_key?: string;
        };
        Interaction: {
            interaction_id: components["schemas"]["Uuid"];
            interaction_number: number;
            resource_id: string;
            resource_type_id: components["schemas"]["Uuid"];
            resource_type_mnemonic: string;
            resource_type_icon?: components["schemas"]["TextOrNull"];
            resource_type_font_color_hex?: components["schemas"]["ColourOrNull"];
            resource_type_bg_color_hex?: components["schemas"]["ColourOrNull"];
            action_id: components["schemas"]["Uuid"];
            action_mnemonic: string;
            action_icon?: components["schemas"]["TextOrNull"];
            action_font_color_hex?: components["schemas"]["ColourOrNull"];
            action_bg_color_hex?: components["schemas"]["ColourOrNull"];
            origin_id: components["schemas"]["Uuid"];
            origin_mnemonic: string;
            origin_icon?: components["schemas"]["TextOrNull"];
            origin_font_color_hex?: components["schemas"]["ColourOrNull"];
            origin_bg_color_hex?: components["schemas"]["ColourOrNull"];
            interaction: Json;
            external_reference?: components["schemas"]["TextOrNull"];
            external_response?: Json;
            uow_id: string;
            user_id: components["schemas"]["TextOrNull"];
            session_id?: components["schemas"]["TextOrNull"];
            created_date: components["schemas"]["Time"];
            interaction_timestamp: components["schemas"]["TimeOrNull"];
            event_id?: string | null;
        };
        BucketRange: {
            granularity: "15 minutes" | "hour" | "6 hours" | "day" | "week";
            time_zone: string;
            start_date: components["schemas"]["Time"];
            end_date: components["schemas"]["Time"];
        };
        MetricSeries: {
            granularity: "15 minutes" | "hour" | "6 hours" | "day" | "week";
            time_zone: string;
            start_date: components["schemas"]["Time"];
            end_date: components["schemas"]["Time"];
            metric_id: components["schemas"]["Uuid"];
            metric_name: string;
            metric_type: components["schemas"]["MetricMnemonic"];
            calculated_at: components["schemas"]["Time"];
            truncated: boolean;
            series: {
                value: number | null;
                dimensions: Record<string, Json> | null;
                data: {
                    date: components["schemas"]["Time"];
                    value: number | null;
                }[];
            }[];
        };
        InteractionTimeline: {
            granularity: "15 minutes" | "hour" | "6 hours" | "day" | "week";
            time_zone: string;
            start_date: components["schemas"]["Time"];
            end_date: components["schemas"]["Time"];
            total: number;
            data: {
                date: components["schemas"]["Time"];
                count: number;
            }[];
        };
        TraceStep: {
            interaction_id: components["schemas"]["Uuid"];
            interaction_number: number;
            timestamp: components["schemas"]["Time"];
            resource_id: string;
            resource_type: string;
            action: string;
            origin: string;
            user_id: components["schemas"]["TextOrNull"];
        };
        InteractionSummary: {
            uow_id: string;
            start_date: components["schemas"]["Time"];
            end_date: components["schemas"]["Time"];
            duration_ms: number;
            resource_count: number;
            resource_types: components["schemas"]["Texts"];
            actions: components["schemas"]["Texts"];
            origins: components["schemas"]["Texts"];
        };
        ActivityGroup: {
            uow_id: string;
            start_date: components["schemas"]["Time"];
            end_date: components["schemas"]["Time"];
            duration_ms: number;
            resource_count: number;
            resource_types: components["schemas"]["Texts"];
            actions: components["schemas"]["Texts"];
            origins: components["schemas"]["Texts"];
            user_id: components["schemas"]["TextOrNull"];
            interaction_count: number;
        };
        MetricMnemonic: "COUNT" | "SUM" | "AVG" | "MIN" | "MAX" | "DISTINCT_COUNT" | "RATE";
        MetricType: {
            metric_type_id: components["schemas"]["Uuid"];
            mnemonic: components["schemas"]["MetricMnemonic"];
            name: string;
            description: string;
            requires_field: boolean;
            requires_time_window: boolean;
        };
        MetricSettings: {
            name?: string;
            description?: components["schemas"]["TextOrNull"];
            metric_type?: components["schemas"]["MetricMnemonic"];
            metric_type_id?: string;
            resource_type?: components["schemas"]["TextOrNull"];
            resource_type_id?: components["schemas"]["TextOrNull"];
            action?: components["schemas"]["TextOrNull"];
            action_id?: components["schemas"]["TextOrNull"];
            origin?: components["schemas"]["TextOrNull"];
            origin_id?: components["schemas"]["TextOrNull"];
            field?: components["schemas"]["TextOrNull"];
            time_window?: components["schemas"]["TextOrNull"];
            filters?: {
                field: string;
                operator: "eq" | "neq" | "gt" | "gte" | "lt" | "lte" | "contains";
                value: string | number | boolean | null;
            }[];
            group_by?: string[];
            divide_by?: number | null;
            unit?: string | null;
            decimals?: number | null;
            enabled?: boolean;
        };
        Metric: {
            name: string;
            description: components["schemas"]["TextOrNull"];
            metric_type: components["schemas"]["MetricMnemonic"];
            metric_type_id?: string;
            resource_type: components["schemas"]["TextOrNull"];
            resource_type_id?: components["schemas"]["TextOrNull"];
            action: components["schemas"]["TextOrNull"];
            action_id?: components["schemas"]["TextOrNull"];
            origin: components["schemas"]["TextOrNull"];
            origin_id?: components["schemas"]["TextOrNull"];
            field: components["schemas"]["TextOrNull"];
            time_window: components["schemas"]["TextOrNull"];
            filters: {
                field: string;
                operator: "eq" | "neq" | "gt" | "gte" | "lt" | "lte" | "contains";
                value: string | number | boolean | null;
            }[];
            group_by: string[];
            divide_by?: number | null;
            unit?: string | null;
            decimals?: number | null;
            enabled: boolean;
            metric_id: components["schemas"]["Uuid"];
            alerts: components["schemas"]["Texts"];
            created_date: components["schemas"]["Time"];
            updated_date: components["schemas"]["Time"];
        };
        MetricHeading: {
            metric_id: components["schemas"]["Uuid"];
            metric_name: string;
            metric_type: components["schemas"]["MetricMnemonic"];
        };
        Calculation: {
            metric_id: components["schemas"]["Uuid"];
            metric_name: string;
            metric_type: components["schemas"]["MetricMnemonic"];
            calculated_at: components["schemas"]["Time"];
            result_count: number;
            sample_value: number | null;
            skipped: number;
            missing: number;
            truncated: boolean;
            results: {
                value: number | null;
                dimensions: Record<string, Json> | null;
            }[];
        };
        Receipts: string[];
        PulledDelivery: {
            id: string;
            receipt: string;
            attempt: number;
            headers: {
                [key: string]: string;
            };
            body?: string;
            body_base64?: string;
        };
        ReceiptResult: {
            accepted: number;
            stale: components["schemas"]["Receipts"];
        };
        Percentiles: {
            p50: number | null;
            p95: number | null;
            p99: number | null;
        };
        Latencies: {
            reply: components["schemas"]["Percentiles"];
            attempt: components["schemas"]["Percentiles"];
        };
        AttemptCounts: {
            total?: number;
            success?: number;
            refused?: number;
            server_error?: number;
            timeout?: number;
            connection_error?: number;
            not_sent?: number;
        };
        DeliveryCounts: {
            delivered: number;
            failed: number;
            cancelled: number;
        };
        StatsPoint: {
            received: number;
            rejected: number;
            delivered: number;
            failed: number;
            failed_attempts: number;
            at: components["schemas"]["Time"];
            backlog: number;
            latency_ms: components["schemas"]["Latencies"];
        };
        BridgeHealth: {
            received: number;
            rejected: number;
            delivered: number;
            failed: number;
            failed_attempts: number;
            backlog: number;
            oldest_pending_seconds?: number | null;
            bridge: string;
            active: boolean;
            health: "healthy" | "degraded" | "failing";
            reasons: components["schemas"]["Texts"];
            status: "healthy" | "paused" | "degraded" | "failing" | "rejecting" | "inactive";
            status_reasons: components["schemas"]["Texts"];
            last_event_at: components["schemas"]["TimeOrNull"];
        };
        DestinationStats: {
            backlog: number;
            oldest_pending_seconds: number | null;
            success_rate: number | null;
            attempts: components["schemas"]["AttemptCounts"];
            deliveries: components["schemas"]["DeliveryCounts"];
            name: string;
            breaker: "closed" | "open" | "half_open";
            hold: components["schemas"]["TextOrNull"];
            paused: boolean;
            breaker_open_until: components["schemas"]["TimeOrNull"];
            next_attempt_at: components["schemas"]["TimeOrNull"];
            retrying: number;
            deferred: number;
            pulled: number;
            latency_ms: components["schemas"]["Percentiles"];
        };
        BridgeStats: {
            received: number;
            rejected: number;
            delivered?: number;
            failed?: number;
            failed_attempts?: number;
            backlog?: number;
            oldest_pending_seconds?: number | null;
            bridge: string;
            active?: boolean;
            health: "healthy" | "degraded" | "failing";
            reasons: components["schemas"]["Texts"];
            status: "healthy" | "paused" | "degraded" | "failing" | "rejecting" | "inactive";
            status_reasons: components["schemas"]["Texts"];
            last_event_at: components["schemas"]["TimeOrNull"];
            success_rate?: number | null;
            attempts: components["schemas"]["AttemptCounts"];
            deliveries: components["schemas"]["DeliveryCounts"];
            window: string;
            from?: components["schemas"]["Time"];
            to?: components["schemas"]["Time"];
            auth_failures?: number;
            unavailable?: number;
            rejected_left_out?: number;
            events: {
                accepted?: number;
                filtered?: number;
                duplicate?: number;
                handshake?: number;
                rejected?: number;
            };
            latency_ms: components["schemas"]["Latencies"];
            destinations: components["schemas"]["DestinationStats"][];
        };
        TenantStats: {
            received: number;
            rejected: number;
            delivered: number;
            failed: number;
            failed_attempts: number;
            backlog: number;
            oldest_pending_seconds: number | null;
            success_rate: number | null;
            attempts: components["schemas"]["AttemptCounts"];
            deliveries: components["schemas"]["DeliveryCounts"];
            window: string;
            from?: components["schemas"]["Time"];
            to?: components["schemas"]["Time"];
            auth_failures?: number;
            unavailable?: number;
            rejected_left_out?: number;
            events: {
                accepted?: number;
                filtered?: number;
                duplicate?: number;
                handshake?: number;
                rejected?: number;
            };
            latency_ms: components["schemas"]["Latencies"];
            disk?: {
                free_bytes: number;
                total_bytes: number;
                low: boolean;
                holds_database: boolean;
            } | null;
            step_seconds: number;
            series: components["schemas"]["StatsPoint"][];
            bridges: components["schemas"]["BridgeHealth"][];
        };
        Troubles: {
            as_of: components["schemas"]["Time"];
            truncated: boolean;
            data: components["schemas"]["Trouble"][];
        };
        Trouble: {
            id: string;
            kind: "database_unavailable" | "spool_full" | "spooling" | "bridge_error" | "breaker_open" | "deliveries_failed" | "requests_rejected" | "deliveries_retrying" | "destination_missing" | "backlog_slow" | "bridge_inactive" | "destination_paused" | "requests_not_kept" | "node_silent" | "reload_refused";
            title: string;
            bridge: components["schemas"]["TextOrNull"];
            destination: components["schemas"]["TextOrNull"];
            node: components["schemas"]["TextOrNull"];
            count: number | null;
            exact: boolean;
            since: components["schemas"]["TimeOrNull"];
            last_at: components["schemas"]["TimeOrNull"];
            last_error: components["schemas"]["TextOrNull"];
            last_reply: components["schemas"]["TextOrNull"];
            event_id: components["schemas"]["TextOrNull"];
            next_attempt_at: components["schemas"]["TimeOrNull"];
            search: {
                [key: string]: string;
            } | null;
        };
        Preview: {
            bridge: string;
            masked?: components["schemas"]["Masked"];
            examined: number;
            changed: number;
            unchanged: number;
            skipped: number;
            complete: boolean;
            reason: components["schemas"]["TextOrNull"];
            summary: {
                [key: string]: {
                    gained: number;
                    lost: number;
                    reshaped: number;
                    errors: number;
                };
            };
            events: components["schemas"]["PreviewedEvent"][];
            events_truncated: boolean;
        };
        PreviewedEvent: {
            id: string;
            received_at: string;
            event_type: components["schemas"]["TextOrNull"];
            reason: components["schemas"]["TextOrNull"];
            changes: components["schemas"]["PreviewedChange"][];
            destinations: {
                name: string;
                change: "gained" | "lost" | "reshaped" | "error";
                reason: components["schemas"]["TextOrNull"];
                before: components["schemas"]["SentRequest"];
                after: components["schemas"]["SentRequest"];
                changes: components["schemas"]["PreviewedChange"][];
                changes_truncated: boolean;
            }[];
        };
        PreviewedChange: {
            path: string;
            before?: Json;
            after?: Json;
        };
        Session: {
            key: string;
            expires_at: components["schemas"]["Time"];
        };
        DashboardOrigin: string;
        TenantName: string;
        Tenant: {
            name: components["schemas"]["TenantName"];
            created_at: components["schemas"]["Time"];
            warning?: string;
        };
        Key: {
            id: string;
            tenant: components["schemas"]["TenantName"];
            role: "admin" | "viewer" | "consumer";
            bridge: components["schemas"]["TextOrNull"];
            destination: components["schemas"]["TextOrNull"];
            expires_at: components["schemas"]["TimeOrNull"];
            name: components["schemas"]["TextOrNull"];
            prefix: string;
            created_at: components["schemas"]["Time"];
            last_used_at: components["schemas"]["TimeOrNull"];
        };
        AuditEntry: {
            id: string;
            at: components["schemas"]["Time"];
            tenant: components["schemas"]["TextOrNull"];
            actor: string;
            kind: "change" | "sign_in" | "read" | "data";
            actor_name: string;
            action: string;
            target: string;
            subject: components["schemas"]["TextOrNull"];
            client_address: string;
        };
        LikelyProviders: string[];
        ProviderSample: {
            headers: components["schemas"]["Headers"];
            body: string;
        } | null;
        Provider: {
            category: components["schemas"]["TextOrNull"];
            docs_url: components["schemas"]["TextOrNull"];
            secret_issuer: components["schemas"]["TextOrNull"];
            rank: number | null;
            setup_steps: string[];
            has_event_type: boolean;
            split: components["schemas"]["TextOrNull"];
            event_types: {
                type: string;
                description: string;
                envelope_only: boolean;
                sample: components["schemas"]["ProviderSample"];
            }[];
            name: string;
            title: string;
            kind: "preset" | "connector";
            secret: "shared" | "optional" | "from_handshake" | "public_key" | "none";
            takes_verify_token: boolean;
            can_sign: boolean;
            settings_schema: Record<string, Json>;
            sample: components["schemas"]["ProviderSample"];
        };
        SampleRequest: {
            body?: Json;
            headers?: components["schemas"]["Headers"];
            query?: Record<string, Json> | string;
            path?: string;
        };
        Condition: {
            path?: string;
            operator: string;
            expected?: Json;
            actual?: Json;
            result: boolean;
            ref?: string;
            missing?: boolean;
            negated?: boolean;
            alternative?: boolean;
        };
        FilterVerdict: {
            match: boolean;
            details?: {
                [key: string]: components["schemas"]["Condition"];
            };
            conditions?: components["schemas"]["Condition"][];
            error?: string;
        };
        SchemaVerdict: {
            valid: boolean;
            errors: {
                path: string;
                message: string;
            }[];
        } | null;
        Action: {
            name: string;
            description: string;
            settings_schema: Record<string, Json>;
            input_schema: Record<string, Json>;
        };
        SentRequest: {
            method?: string;
            url?: string;
            headers?: components["schemas"]["Headers"];
            body?: string;
            action?: string;
            preview?: Json;
            body_truncated?: boolean;
            size?: number;
            unchanged?: boolean;
            body_url?: string;
        } | null;
        TransformResult: {
            body: Json;
            headers: Record<string, Json> | null;
            query: Record<string, Json> | null;
            path: components["schemas"]["TextOrNull"];
            logs: components["schemas"]["Texts"];
            skipped: boolean;
            error: components["schemas"]["TextOrNull"];
        };
        TestedEvent: {
            id?: components["schemas"]["TextOrNull"];
            status: components["schemas"]["EventStatus"];
            reason?: components["schemas"]["TextOrNull"];
            event_type?: components["schemas"]["TextOrNull"];
            idempotency_key?: components["schemas"]["TextOrNull"];
            schema?: components["schemas"]["SchemaVerdict"];
            filters?: components["schemas"]["FilterVerdict"];
            destinations?: {
                name: string;
                match: boolean;
                flow?: components["schemas"]["Texts"];
                reason: components["schemas"]["TextOrNull"];
                filters?: components["schemas"]["FilterVerdict"];
                schema?: components["schemas"]["SchemaVerdict"];
                request: components["schemas"]["SentRequest"];
                logs?: components["schemas"]["Texts"];
                error?: components["schemas"]["TextOrNull"];
                skipped?: boolean;
            }[];
        };
        Ok: {
            status: "ok";
            spooling?: true;
        };
        Replies: {
            "POST /bridges/validate": {
                valid: boolean;
                errors: components["schemas"]["Faults"];
                warnings: components["schemas"]["Faults"];
            };
            "POST /bridges/check-addresses": {
                refused: {
                    key: string;
                    message: string;
                    remedy: components["schemas"]["TextOrNull"];
                }[];
            };
            "POST /bridges/apply": {
                tenant: string;
                dry_run: boolean;
                changes: components["schemas"]["AppliedChange"][];
                unchanged: components["schemas"]["Texts"];
                kept: components["schemas"]["Texts"];
                warnings: components["schemas"]["Faults"];
            };
            "GET /bridges/{name}/old-secrets": {
                data: {
                    credential: string;
                    valid_until: components["schemas"]["Time"];
                }[];
            };
            "GET /bridges/{name}/handshake-key": {
                key: string;
                received_at: components["schemas"]["Time"];
            };
            "GET /events": {
                data: components["schemas"]["ListedEvent"][];
                next: string | null;
                partial: boolean;
            };
            "GET /events/count": {
                count: number;
                exact: boolean;
                next: components["schemas"]["TextOrNull"];
                as_of: components["schemas"]["Time"];
            };
            "GET /events/histogram": {
                step_ms: number;
                data: components["schemas"]["EventBar"][];
            };
            "GET /events/{id}/request": {
                method: string;
                path: string;
                query: string;
                headers: {
                    name: string;
                    value: string;
                }[];
                withheld: components["schemas"]["Texts"];
                masked?: components["schemas"]["Masked"];
            };
            "POST /events/{id}/replay": {
                id: string;
                bridge: string;
                status: components["schemas"]["EventStatus"];
                reason: components["schemas"]["TextOrNull"];
                duplicate_of: components["schemas"]["TextOrNull"];
                replay_of: components["schemas"]["TextOrNull"];
                recovered_as: components["schemas"]["TextOrNull"];
                unverified: boolean;
                event_type: components["schemas"]["TextOrNull"];
                idempotency_key: components["schemas"]["TextOrNull"];
                trace_id: components["schemas"]["TextOrNull"];
                received_at: components["schemas"]["Time"];
                client_address: components["schemas"]["TextOrNull"];
                method: string;
                path: string;
                query: string;
                headers: components["schemas"]["Headers"];
                transaction_ids: components["schemas"]["Texts"];
                masked?: components["schemas"]["Masked"];
                withheld?: components["schemas"]["Withheld"];
                provider_status: components["schemas"]["TextOrNull"];
                size: number;
                response_status: number;
                duration_ms: number;
                likely_providers: components["schemas"]["LikelyProviders"];
                body_truncated: boolean;
                stopped: {
                    destination: components["schemas"]["TextOrNull"];
                    reason: string;
                    condition?: components["schemas"]["Condition"];
                }[];
                deliveries: components["schemas"]["Delivery"][];
                count?: number;
            };
            "GET /events/{id}/recheck": {
                passes: boolean;
                reason: components["schemas"]["TextOrNull"];
                sent_before: boolean;
            };
            "GET /anonymous-endpoints/status": {
                enabled: boolean;
                page_url: string;
                usage?: {
                    endpoints: number;
                    max_endpoints: number;
                    bytes: number;
                    max_bytes: number;
                };
            };
            "POST /interactions/timeline/refresh": {
                refreshed_at: components["schemas"]["Time"];
                corrected: number;
            };
            "GET /traces/{uow_id}": {
                data: components["schemas"]["Interaction"][];
                pagination: {
                    page: number;
                    limit: number;
                    total: number;
                    total_pages: number;
                    has_next: boolean;
                    has_prev: boolean;
                };
                uow_id?: string;
            };
            "GET /traces/{uow_id}/timeline": {
                data: components["schemas"]["TraceStep"][];
                pagination: {
                    page: number;
                    limit: number;
                    total: number;
                    total_pages: number;
                    has_next: boolean;
                    has_prev: boolean;
                };
                uow_id?: string;
            };
            "GET /traces/{uow_id}/summary": {
                uow_id: string;
                start_date: components["schemas"]["Time"];
                end_date: components["schemas"]["Time"];
                duration_ms: number;
                resource_count: number;
                resource_types: components["schemas"]["Texts"];
                actions: components["schemas"]["Texts"];
                origins: components["schemas"]["Texts"];
                total_interactions: number;
            };
            "POST /interaction-metrics/calculate-all": {
                calculated: number;
                results: components["schemas"]["Calculation"][];
                errors: {
                    metric_id: components["schemas"]["Uuid"];
                    metric_name: string;
                    metric_type: components["schemas"]["MetricMnemonic"];
                    error: string;
                }[];
            };
            "POST /bridges/{name}/destinations/{destination}/pull": {
                data: components["schemas"]["PulledDelivery"][];
            };
            "GET /nodes": {
                running: {
                    name: components["schemas"]["TextOrNull"];
                    answering: boolean;
                }[];
                answering: {
                    version: components["schemas"]["TextOrNull"];
                    database_up: boolean;
                    redis_up: boolean | null;
                    collector_up: boolean | null;
                    spooling: boolean | null;
                    spool_bytes: number | null;
                    spool_max_bytes: number | null;
                    spool_damaged: number | null;
                    disk_free_bytes: number | null;
                    disk_total_bytes: number | null;
                };
            };
            "POST /bridges/{name}/destinations/{destination}/reset-breaker": {
                bridge: string;
                destination: string;
                breaker: "closed";
                made_due: number;
                waiting: number;
            };
            "POST /keys": {
                id: string;
                tenant: components["schemas"]["TenantName"];
                role: "admin" | "viewer" | "consumer";
                bridge: components["schemas"]["TextOrNull"];
                destination: components["schemas"]["TextOrNull"];
                expires_at: components["schemas"]["TimeOrNull"];
                name: components["schemas"]["TextOrNull"];
                prefix: string;
                created_at: components["schemas"]["Time"];
                last_used_at: components["schemas"]["TimeOrNull"];
                key: string;
            };
            "GET /me": {
                tenant: components["schemas"]["TenantName"];
                role: "operator" | "admin" | "viewer";
                name: string;
                actor: string;
                session: boolean;
            };
            "POST /sign-in-links": {
                code: string;
                path: string;
                expires_at: components["schemas"]["Time"];
            };
            "GET /oidc": {
                enabled: boolean;
            };
            "POST /oidc/attempts": {
                url: string;
                state: string;
                secret: string;
            };
            "POST /schemas/infer": {
                schema: Record<string, Json>;
            };
            "POST /filters/test": {
                match: boolean;
                details?: {
                    [key: string]: components["schemas"]["Condition"];
                };
                conditions?: components["schemas"]["Condition"][];
                error?: string;
                warnings?: components["schemas"]["Texts"];
            };
            "POST /bridges/{name}/test": {
                id?: components["schemas"]["TextOrNull"];
                status: components["schemas"]["EventStatus"];
                reason?: components["schemas"]["TextOrNull"];
                event_type?: components["schemas"]["TextOrNull"];
                idempotency_key?: components["schemas"]["TextOrNull"];
                schema?: components["schemas"]["SchemaVerdict"];
                filters?: components["schemas"]["FilterVerdict"];
                destinations?: {
                    name: string;
                    match: boolean;
                    flow?: components["schemas"]["Texts"];
                    reason: components["schemas"]["TextOrNull"];
                    filters?: components["schemas"]["FilterVerdict"];
                    schema?: components["schemas"]["SchemaVerdict"];
                    request: components["schemas"]["SentRequest"];
                    logs?: components["schemas"]["Texts"];
                    error?: components["schemas"]["TextOrNull"];
                    skipped?: boolean;
                }[];
                count?: number;
                events?: components["schemas"]["TestedEvent"][];
                masked?: components["schemas"]["Masked"];
                withheld?: components["schemas"]["Withheld"];
            };
            "POST /signatures": {
                headers: components["schemas"]["Headers"];
                body: string;
                url?: components["schemas"]["TextOrNull"];
            } | {
                valid: boolean;
                reason: components["schemas"]["TextOrNull"];
            };
            "POST /test-requests": {
                status: number | null;
                headers: components["schemas"]["Headers"];
                body: string;
                truncated: boolean;
                duration_ms: number;
                error: components["schemas"]["TextOrNull"];
            };
            "GET /openapi.json": Record<string, Json>;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type Problem = components['schemas']['Problem'];
export type Faults = components['schemas']['Faults'];
export type Page = components['schemas']['Page'];
export type Time = components['schemas']['Time'];
export type TimeOrNull = components['schemas']['TimeOrNull'];
export type TextOrNull = components['schemas']['TextOrNull'];
export type Texts = components['schemas']['Texts'];
export type Masked = components['schemas']['Masked'];
export type Withheld = components['schemas']['Withheld'];
export type Headers = components['schemas']['Headers'];
export type SettingName = components['schemas']['SettingName'];
export type SettingText = components['schemas']['SettingText'];
export type SettingFlag = components['schemas']['SettingFlag'];
export type SettingDuration = components['schemas']['SettingDuration'];
export type SettingTexts = components['schemas']['SettingTexts'];
export type SettingFilters = components['schemas']['SettingFilters'];
export type SettingLater = components['schemas']['SettingLater'];
export type BridgeDefinition = components['schemas']['BridgeDefinition'];
export type SettingObject = components['schemas']['SettingObject'];
export type SettingSelector = components['schemas']['SettingSelector'];
export type SettingSchema = components['schemas']['SettingSchema'];
export type SourceDefinition = components['schemas']['SourceDefinition'];
export type AuthCheck = components['schemas']['AuthCheck'];
export type SettingSize = components['schemas']['SettingSize'];
export type DestinationDefinition = components['schemas']['DestinationDefinition'];
export type Transform = components['schemas']['Transform'];
export type NamedTransformation = components['schemas']['NamedTransformation'];
export type AlertDefinition = components['schemas']['AlertDefinition'];
export type ChannelDefinition = components['schemas']['ChannelDefinition'];
export type SharedChannelDefinition = components['schemas']['SharedChannelDefinition'];
export type AppliedChange = components['schemas']['AppliedChange'];
export type ConfigStatus = components['schemas']['ConfigStatus'];
export type Provenance = components['schemas']['Provenance'];
export type Bridge = components['schemas']['Bridge'];
export type NamedValue = components['schemas']['NamedValue'];
export type Used = components['schemas']['Used'];
export type Secret = components['schemas']['Secret'];
export type Global = components['schemas']['Global'];
export type Transformation = components['schemas']['Transformation'];
export type SampleCapture = components['schemas']['SampleCapture'];
export type Alert = components['schemas']['Alert'];
export type AlertChannel = components['schemas']['AlertChannel'];
export type ChannelTest = components['schemas']['ChannelTest'];
export type AlertChange = components['schemas']['AlertChange'];
export type DeliveryTally = components['schemas']['DeliveryTally'];
export type EventStatus = components['schemas']['EventStatus'];
export type DeliveryStatus = components['schemas']['DeliveryStatus'];
export type Event = components['schemas']['Event'];
export type ListedEvent = components['schemas']['ListedEvent'];
export type DeliveryResult = components['schemas']['DeliveryResult'];
export type EventBar = components['schemas']['EventBar'];
export type EventDetail = components['schemas']['EventDetail'];
export type Delivery = components['schemas']['Delivery'];
export type DeliveryDetail = components['schemas']['DeliveryDetail'];
export type Attempt = components['schemas']['Attempt'];
export type HttpHeads = components['schemas']['HttpHeads'];
export type JobStatus = components['schemas']['JobStatus'];
export type JobPace = components['schemas']['JobPace'];
export type ErasureSearch = components['schemas']['ErasureSearch'];
export type ReplaySearch = components['schemas']['ReplaySearch'];
export type RecoverySearch = components['schemas']['RecoverySearch'];
export type CancellationSearch = components['schemas']['CancellationSearch'];
export type RetrySearch = components['schemas']['RetrySearch'];
export type EndedBy = components['schemas']['EndedBy'];
export type Job = components['schemas']['Job'];
export type JobProgress = components['schemas']['JobProgress'];
export type Recovery = components['schemas']['Recovery'];
export type Erasure = components['schemas']['Erasure'];
export type Cancellation = components['schemas']['Cancellation'];
export type ClaimedBridge = components['schemas']['ClaimedBridge'];
export type AnonymousEndpoint = components['schemas']['AnonymousEndpoint'];
export type NumberedPage = components['schemas']['NumberedPage'];
export type Uuid = components['schemas']['Uuid'];
export type ColourOrNull = components['schemas']['ColourOrNull'];
export type TermSettings = components['schemas']['TermSettings'];
export type Term = components['schemas']['Term'];
export type TermPage = components['schemas']['TermPage'];
export type NewInteraction = components['schemas']['NewInteraction'];
export type Interaction = components['schemas']['Interaction'];
export type BucketRange = components['schemas']['BucketRange'];
export type MetricSeries = components['schemas']['MetricSeries'];
export type InteractionTimeline = components['schemas']['InteractionTimeline'];
export type TraceStep = components['schemas']['TraceStep'];
export type InteractionSummary = components['schemas']['InteractionSummary'];
export type ActivityGroup = components['schemas']['ActivityGroup'];
export type MetricMnemonic = components['schemas']['MetricMnemonic'];
export type MetricType = components['schemas']['MetricType'];
export type MetricSettings = components['schemas']['MetricSettings'];
export type Metric = components['schemas']['Metric'];
export type MetricHeading = components['schemas']['MetricHeading'];
export type Calculation = components['schemas']['Calculation'];
export type Receipts = components['schemas']['Receipts'];
export type PulledDelivery = components['schemas']['PulledDelivery'];
export type ReceiptResult = components['schemas']['ReceiptResult'];
export type Percentiles = components['schemas']['Percentiles'];
export type Latencies = components['schemas']['Latencies'];
export type AttemptCounts = components['schemas']['AttemptCounts'];
export type DeliveryCounts = components['schemas']['DeliveryCounts'];
export type StatsPoint = components['schemas']['StatsPoint'];
export type BridgeHealth = components['schemas']['BridgeHealth'];
export type DestinationStats = components['schemas']['DestinationStats'];
export type BridgeStats = components['schemas']['BridgeStats'];
export type TenantStats = components['schemas']['TenantStats'];
export type Troubles = components['schemas']['Troubles'];
export type Trouble = components['schemas']['Trouble'];
export type Preview = components['schemas']['Preview'];
export type PreviewedEvent = components['schemas']['PreviewedEvent'];
export type PreviewedChange = components['schemas']['PreviewedChange'];
export type Session = components['schemas']['Session'];
export type DashboardOrigin = components['schemas']['DashboardOrigin'];
export type TenantName = components['schemas']['TenantName'];
export type Tenant = components['schemas']['Tenant'];
export type Key = components['schemas']['Key'];
export type AuditEntry = components['schemas']['AuditEntry'];
export type LikelyProviders = components['schemas']['LikelyProviders'];
export type ProviderSample = components['schemas']['ProviderSample'];
export type Provider = components['schemas']['Provider'];
export type SampleRequest = components['schemas']['SampleRequest'];
export type Condition = components['schemas']['Condition'];
export type FilterVerdict = components['schemas']['FilterVerdict'];
export type SchemaVerdict = components['schemas']['SchemaVerdict'];
export type Action = components['schemas']['Action'];
export type SentRequest = components['schemas']['SentRequest'];
export type TransformResult = components['schemas']['TransformResult'];
export type TestedEvent = components['schemas']['TestedEvent'];
export type Ok = components['schemas']['Ok'];
export type Replies = components['schemas']['Replies'];
export type $defs = Record<string, never>;
type WithRequired<T, K extends keyof T> = T & {
    [P in K]-?: T[P];
};
export type operations = Record<string, never>;
